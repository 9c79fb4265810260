#include "kernels/storage/atom_permuter.hpp"

#include "kernels/host/first_touch.hpp"

namespace forcebench {

template <class T>
void AtomPermuter::permute(std::vector<T>& values, std::vector<T>& spare,
                           std::span<const std::uint32_t> order) const {
  resize_for_overwrite(spare, order.size());
  for_each_share(order.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) spare[k] = values[order[k]];
  });
  values.swap(spare);
  if (atoms_are_placed_) return;
  // The array that the atoms came in was filled by one thread, and lies in its memory.
  std::vector<T>().swap(spare);
  resize_for_overwrite(spare, order.size());
}

void AtomPermuter::permute(Atoms& atoms, std::span<const std::uint32_t> order) {
  permute(atoms.position, spare_vectors_, order);
  permute(atoms.velocity, spare_vectors_, order);
  permute(atoms.type, spare_types_, order);
  permute(atoms.id, spare_ids_, order);
  if (!atoms.molecule.empty()) permute(atoms.molecule, spare_indices_, order);
  if (!atoms.site.empty()) permute(atoms.site, spare_indices_, order);
  if (!atoms.charge.empty()) permute(atoms.charge, spare_charges_, order);
  atoms_are_placed_ = true;
}

}  // namespace forcebench
