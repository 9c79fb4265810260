#include "kernels/storage/atom_store.hpp"

#include <algorithm>

#include "kernels/host/first_touch.hpp"

namespace forcebench {

template <Precision P>
void AtomStore<P>::place(const System& system, SlotLayout layout, const ArrayShape& shape,
                         Real unused, const StoredUnits& units) {
  layout_ = std::move(layout);
  shape_ = shape;
  units_ = units;
  clear_arrays(unused);
  fill_slots(system.atoms.position);
  offset_of_atom_ = offsets_as_given_;
  reordered_ = false;
  ghosts_are_stale_ = true;
}

template <Precision P>
void AtomStore<P>::clear_arrays(Real unused) {
  const std::size_t values = shape_.values_for(layout_.slot_count);
  resize_for_overwrite(positions_, values);
  resize_for_overwrite(separate_forces_, shape_.holds_forces ? 0 : values);
  forces_ = separate_forces_.data();
  if constexpr (std::is_same_v<Real, Accumulator>) {
    if (shape_.holds_forces) forces_ = positions_.data() + shape_.stride / 2;
  }
  // A thread is the first to touch its share of every plane.
  const std::size_t plane_values = shape_.separate_planes ? shape_.plane : values;
  for_each_share(plane_values, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin; first < values; first += plane_values) {
      std::fill_n(positions_.data() + first, end - begin, unused);
      if (!shape_.holds_forces) std::fill_n(forces_ + first, end - begin, 0);
    }
  });
}

template <Precision P>
void AtomStore<P>::fill_slots(std::span<const Vec3> positions) {
  const std::span<const std::uint32_t> order = layout_.order;
  resize_for_overwrite(offsets_in_order_, order.size());
  resize_for_overwrite(offsets_as_given_, order.size());
  std::vector<std::size_t> atoms_before{0};  // By occupied range.
  for (const SlotRange& range : layout_.occupied)
    atoms_before.push_back(atoms_before.back() + range.end - range.begin);

  for_each_share(order.size(), [&](std::size_t begin, std::size_t end) {
    const ArrayShape shape = shape_;
    const Vec3 centre = layout_.centre;
    const double scale = units_.per_length;
    std::size_t range = std::ranges::upper_bound(atoms_before, begin) - atoms_before.begin() - 1;
    for (std::size_t k = begin; k < end; ++range) {
      std::uint32_t slot = layout_.occupied[range].begin + (k - atoms_before[range]);
      for (const std::size_t last = std::min(end, atoms_before[range + 1]); k < last; ++k) {
        const std::uint32_t atom = order[k];
        const std::uint32_t offset = shape.offset_of(slot++);
        offsets_as_given_[atom] = offsets_in_order_[k] = offset;
        store_position(offset, scale * (positions[atom] - centre));
      }
    }
  });
}

template <Precision P>
void AtomStore<P>::reorder(Atoms& atoms) {
  if (reordered_) return;
  permuter_.permute(atoms, layout_.order);
  offset_of_atom_ = offsets_in_order_;
  reordered_ = true;
}

template <Precision P>
void AtomStore<P>::set_positions(std::size_t first_atom, std::span<const Vec3> positions) {
  const Vec3 centre = layout_.centre;
  const double scale = units_.per_length;
  const std::uint32_t* offset = offset_of_atom_.data() + first_atom;
  for (const Vec3& position : positions) store_position(*offset++, scale * (position - centre));
  // Threads that only read the flag share its cache line.
  if (!ghosts_are_stale_.load(std::memory_order_relaxed)) ghosts_are_stale_ = true;
}

template <Precision P>
void AtomStore<P>::get_forces(std::size_t first_atom, std::span<Vec3> forces) const {
  const std::uint32_t* offset = offset_of_atom_.data() + first_atom;
  const double unit = units_.force;
  for (Vec3& force : forces) force = unit * vector_at(forces_ + *offset++);
}

template <Precision P>
void AtomStore<P>::move_forces(std::size_t bytes) {
  if (shape_.holds_forces) return;
  separate_forces_.resize(value_count() + page_bytes / sizeof(Accumulator), 0);
  forces_ = separate_forces_.data() + bytes / sizeof(Accumulator);
}

template <Precision P>
ForcePlaces AtomStore<P>::force_places() const {
  ForcePlaces places{.values = forces_, .plane = shape_.plane, .unit = units_.force, .offsets = {}};
  for (const std::uint32_t offset : offset_of_atom_) places.offsets.push_back({offset});
  std::size_t slot = atom_count();
  for (const Ghost& ghost : layout_.ghosts) {
    const std::uint32_t atom = reordered_ ? ghost.owner_slot : layout_.order[ghost.owner_slot];
    places.offsets[atom].push_back(slot++ * shape_.stride);
  }
  return places;
}

template <Precision P>
Totals AtomStore<P>::evaluate(Writes writes, const typename ForceBuffers<Accumulator>::Loop& loop) {
  if (ghosts_are_stale_.exchange(false) && !layout_.ghosts.empty()) update_ghosts();
  const Totals totals = buffers_.evaluate(forces_, layout_, shape_, writes, loop);
  if (writes == Writes::all_atoms && !layout_.ghosts.empty()) return_ghost_forces();
  return {units_.energy * totals.energy, units_.energy * totals.virial};
}

template <Precision P>
inline void AtomStore<P>::store_position(std::size_t offset, const Vec3& position) {
  for (int k = 0; k < 3; ++k)
    positions_[offset + k * shape_.plane] = static_cast<Real>(position[k]);
}

template <Precision P>
void AtomStore<P>::update_ghosts() {
  for_each_part(thread_count(), [&](std::size_t part) {
    const auto [begin, end] = share_of(layout_.ghosts.size(), part, thread_count());
    for (std::size_t k = begin; k < end; ++k) {
      const Ghost& ghost = layout_.ghosts[k];
      store_position((atom_count() + k) * shape_.stride,
                     position_at(ghost.owner_slot * shape_.stride) + layout_.shifts[ghost.shift]);
    }
  });
}

template <Precision P>
void AtomStore<P>::return_ghost_forces() {
  for_each_part(thread_count(), [&](std::size_t part) {
    const std::size_t stride = shape_.stride;
    const std::size_t plane = shape_.plane;
    for (const GhostLink& link : links_of_part(layout_.ghosts_by_owner, part, thread_count())) {
      Accumulator* const to = forces_ + link.owner_slot * stride;
      const Accumulator* const from = forces_ + link.ghost_slot * stride;
      for (int k = 0; k < 3; ++k) to[k * plane] += from[k * plane];
    }
  });
}

template class AtomStore<Precision::f64>;
template class AtomStore<Precision::mixed>;
template class AtomStore<Precision::f32>;

}  // namespace forcebench
