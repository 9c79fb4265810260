#include "kernels/cluster/exclusions.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <limits>

#include "kernels/host/first_touch.hpp"

namespace forcebench::cluster {
namespace {

constexpr std::uint64_t all_pairs = ~std::uint64_t{0};
constexpr std::uint32_t end_of_chain = ~0U;

// An offset shorter than this is its own nearest image.
double half_thickness(const Box& box) {
  double least = std::numeric_limits<float>::max();
  for (int k = 0; k < 3; ++k) {
    if (box.periodic[k]) least = std::min(least, 0.5 / norm(box.reciprocal()[k]));
  }
  return least;
}

void add_masks_up_to(std::vector<std::uint64_t>& masks, std::size_t steps) {
  while (masks.size() < 2 * steps) masks.push_back(all_pairs);
}

}  // namespace

void Exclusions::link_atoms(const System& system, const Grid& grid, const ListShape& shape) {
  shape_ = shape;
  // A site's chain has its one atom.
  const std::vector<std::uint32_t>& molecule =
      system.bonded != nullptr ? system.atoms.site : system.atoms.molecule;
  if (molecule.empty()) return;
  const auto highest = results_of_shares(molecule.size(), [&](std::size_t begin, std::size_t end) {
    std::uint32_t most = 0;
    for (std::size_t atom = begin; atom < end; ++atom) most = std::max(most, molecule[atom]);
    return most;
  });
  assign_in_parallel(first_slot_,
                     system.bonded != nullptr ? system.bonded->site_count()
                                              : std::size_t{std::ranges::max(highest)} + 1,
                     end_of_chain);
  resize_for_overwrite(links_, grid.slot_count());
  grid.for_each_slot_share([&](const SlotRange& share) {
    grid.for_each_atom(share, [&](std::uint32_t atom, std::uint32_t slot) {
      const std::atomic_ref first(first_slot_[molecule[atom]]);
      links_[slot] = {atom, first.exchange(slot, std::memory_order_relaxed)};
    });
  });
}

void Exclusions::find_partners(const System& system, const Grid& grid, std::span<const Vec3> shifts,
                               const SlotRange& slots, Partners& partners) const {
  const Atoms& atoms = system.atoms;
  const double near = half_thickness(system.box);
  const std::uint32_t block = std::max(shape_.m, shape_.n);
  partners.first_slot = slots.begin;
  partners.first.clear();
  partners.all.clear();
  const auto close_slots_before = [&](std::uint32_t slot) {
    while (partners.first.size() <= slot - slots.begin)
      partners.first.push_back(partners.all.size());
  };
  const auto add_partner = [&](std::uint32_t i, std::uint32_t slot, std::uint32_t other,
                               std::uint32_t bonds_apart) {
    const Vec3 offset = atoms.position[i] - atoms.position[links_[other].atom];
    auto shift = shifts.begin();
    if (dot(offset, offset) >= near * near) {
      const Vec3 wanted = system.box.nearest_image(offset) - offset;
      shift = std::ranges::find_if(
          shifts, [&](const Vec3& s) { return dot(s - wanted, s - wanted) < near * near; });
    }
    // A half list has these pairs the other way round.
    const bool earlier = shape_.kind == ListKind::half && other < (slot & ~(block - 1));
    if (shift == shifts.end() || (shift == shifts.begin() && earlier)) return;
    // By falling slot, since the chain's order must not show in the list.
    std::vector<Partner>& all = partners.all;
    all.push_back({other, static_cast<std::uint32_t>(3 * (shift - shifts.begin())), bonds_apart});
    for (std::size_t k = all.size() - 1; k > partners.first.back() && all[k - 1].slot < other; --k)
      std::swap(all[k - 1], all[k]);
  };
  if (system.bonded != nullptr) {
    grid.for_each_atom(slots, [&](std::uint32_t i, std::uint32_t slot) {
      close_slots_before(slot);
      for (const auto [site, bonds_apart] : system.bonded->of(atoms.site[i])) {
        if (first_slot_[site] != end_of_chain) add_partner(i, slot, first_slot_[site], bonds_apart);
      }
    });
  } else if (!atoms.molecule.empty()) {
    grid.for_each_atom(slots, [&](std::uint32_t i, std::uint32_t slot) {
      close_slots_before(slot);
      for (std::uint32_t other = first_slot_[atoms.molecule[i]]; other != end_of_chain;
           other = links_[other].next_slot) {
        if (other != slot) add_partner(i, slot, other, 0);
      }
    });
  }
  close_slots_before(slots.end);
}

void Exclusions::mark(Partners& partners, std::span<Entry> entries, std::uint32_t* j_offsets,
                      const std::uint64_t* search_masks, bool sorted,
                      std::vector<std::uint64_t>& masks) const {
  masks.clear();
  partners.listed.clear();
  for (Entry& entry : entries) {
    for (std::uint32_t step = 0; step < entry.masked_steps; ++step) {
      masks.push_back(*search_masks++);
      masks.push_back(all_pairs);
    }
    mark_entry(partners, entry, j_offsets, sorted, masks);
    j_offsets += (entry.masked_steps + entry.plain_steps) * shape_.clusters_per_step;
  }
}

// The masks so far end with those of the entry's masked steps.
void Exclusions::mark_entry(Partners& partners, Entry& entry, std::uint32_t* j_offsets, bool sorted,
                            std::vector<std::uint64_t>& masks) const {
  const std::uint32_t n = shape_.n;
  const std::uint32_t per_step = shape_.clusters_per_step;
  const int log_per_step = std::countr_zero(per_step);
  const std::uint32_t steps = entry.masked_steps + entry.plain_steps;
  const std::size_t first_step = masks.size() / 2 - entry.masked_steps;
  std::uint32_t* const end = j_offsets + steps * per_step;
  std::uint32_t* masked_end = sorted ? j_offsets + entry.masked_steps * per_step : end;
  if (!sorted) add_masks_up_to(masks, first_step + steps);

  const std::uint32_t* const first =
      &partners.first[slot_of_offset(entry.i_offset, shape_) - partners.first_slot];
  for (int row = 0; row < shape_.m; ++row) {
    for (std::uint32_t p = first[row]; p < first[row + 1]; ++p) {
      const Partner& partner = partners.all[p];
      if (partner.shift_offset != entry.shift_offset) continue;
      std::uint32_t* found = std::find(j_offsets, end, shape_.stride * (partner.slot & ~(n - 1)));
      if (found == end) continue;
      if (found >= masked_end) {
        std::swap(*found, *masked_end);
        found = masked_end++;
      }
      const auto place = static_cast<std::uint32_t>(found - j_offsets);
      const std::size_t step = first_step + (place >> log_per_step);
      add_masks_up_to(masks, step + 1);
      const std::uint32_t bit =
          (row * per_step + (place & (per_step - 1))) * n + (partner.slot & (n - 1));
      masks[2 * step + 1] &= ~(std::uint64_t{1} << bit);
      if (partner.bonds_apart == 0 || (masks[2 * step] >> bit & 1) == 0) continue;
      const std::uint32_t slot = slot_of_offset(entry.i_offset, shape_) + row;
      partners.listed.push_back({links_[slot].atom, links_[partner.slot].atom,
                                 offset_of_slot(slot, shape_), offset_of_slot(partner.slot, shape_),
                                 partner.shift_offset, partner.bonds_apart});
    }
  }
  entry.masked_steps = masks.size() / 2 - first_step;
  entry.plain_steps = steps - entry.masked_steps;
}

}  // namespace forcebench::cluster
