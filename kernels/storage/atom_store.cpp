#include "kernels/storage/atom_store.hpp"

#include <algorithm>

#include "kernels/host/threads.hpp"

namespace forcebench {

template <Precision P>
void AtomStore<P>::place(const System& system, SlotLayout layout, const ArrayShape& shape,
                         Real unused, const StoredUnits& units) {
  layout_ = std::move(layout);
  shape_ = shape;
  units_ = units;
  offsets_in_order_.resize(layout_.order.size());
  offset_of_atom_.resize(layout_.order.size());
  std::size_t next = 0;
  for (const SlotRange& range : layout_.occupied) {
    for (std::uint32_t slot = range.begin; slot < range.end; ++slot, ++next)
      offset_of_atom_[layout_.order[next]] = offsets_in_order_[next] = shape.offset_of(slot);
  }
  reordered_ = false;

  positions_.assign(shape.values_for(layout_.slot_count), unused);
  separate_forces_.assign(shape.holds_forces ? 0 : positions_.size(), 0);
  forces_ = separate_forces_.data();
  if constexpr (std::is_same_v<Real, Accumulator>) {
    if (shape.holds_forces) forces_ = positions_.data() + shape.stride / 2;
  }
  const std::span<const Vec3> positions = system.atoms.position;
  for_each_part(thread_count(), [&](std::size_t part) {
    const auto [begin, end] = share_of(positions.size(), part, thread_count());
    set_positions(begin, positions.subspan(begin, end - begin));
  });
}

template <Precision P>
void AtomStore<P>::reorder(Atoms& atoms) {
  if (reordered_) return;
  atoms.permute(layout_.order);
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

// Each thread serves its share of the owners, so that two never add to one.
template <Precision P>
void AtomStore<P>::return_ghost_forces() {
  for_each_part(thread_count(), [&](std::size_t part) {
    const auto [begin, end] = share_of(atom_count(), part, thread_count());
    const std::size_t stride = shape_.stride;
    const std::size_t plane = shape_.plane;
    const Accumulator* from = forces_ + atom_count() * stride;
    for (const Ghost& ghost : layout_.ghosts) {
      if (ghost.owner_slot >= begin && ghost.owner_slot < end) {
        for (int k = 0; k < 3; ++k)
          forces_[ghost.owner_slot * stride + k * plane] += from[k * plane];
      }
      from += stride;
    }
  });
}

template class AtomStore<Precision::f64>;
template class AtomStore<Precision::mixed>;
template class AtomStore<Precision::f32>;

}  // namespace forcebench
