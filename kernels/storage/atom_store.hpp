#pragma once

#include <atomic>

#include "kernels/host/threads.hpp"
#include "kernels/interface/kernel.hpp"
#include "kernels/interface/precision.hpp"
#include "kernels/storage/atom_permuter.hpp"
#include "kernels/storage/force_buffers.hpp"
#include "kernels/storage/stored_units.hpp"

namespace forcebench {

// A kernel's positions and forces, in its precision and in the slots that its list expects. One
// offset addresses an atom's x in both arrays.
template <Precision P>
class AtomStore {
 public:
  using Real = RealOf<P>;
  using Accumulator = AccumulatorOf<P>;

  // Takes the system's positions. All other values of that array become `unused`.
  void place(const System& system, SlotLayout layout, const ArrayShape& shape, Real unused,
             const StoredUnits& units = {});

  // As in Kernel.
  void reorder(Atoms& atoms);
  void set_positions(std::size_t first_atom, std::span<const Vec3> positions);
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const;
  void move_forces(std::size_t bytes);
  ForcePlaces force_places() const;

  // Runs the loop on each part of the list, and leaves their sum as the forces, with those of
  // ghosts returned to their owners.
  Totals evaluate(Writes writes, const typename ForceBuffers<Accumulator>::Loop& loop);

  // In an array of values by offset, gives each ghost its owner's, on all threads.
  template <class T>
  void copy_to_ghosts(T* values) const {
    if (layout_.ghosts.empty()) return;
    for_each_share(layout_.ghosts.size(), [&](std::size_t begin, std::size_t end) {
      const std::size_t stride = shape_.stride;
      T* const of_ghosts = values + atom_count() * stride;
      for (std::size_t k = begin; k < end; ++k)
        of_ghosts[k * stride] = values[layout_.ghosts[k].owner_slot * stride];
    });
  }

  std::size_t atom_count() const { return offset_of_atom_.size(); }
  std::uint32_t offset_of(std::size_t atom) const { return offset_of_atom_[atom]; }
  // Of all atoms, by rising slot.
  std::span<const std::uint32_t> offsets() const { return offsets_in_order_; }
  std::size_t plane() const { return shape_.plane; }
  std::size_t value_count() const { return positions_.size(); }
  std::size_t bytes() const {
    return value_count() * (sizeof(Real) + (shape_.holds_forces ? 0 : sizeof(Accumulator)));
  }
  Real* positions() { return positions_.data(); }
  const Real* positions() const { return positions_.data(); }
  Accumulator* forces() const { return forces_; }
  Vec3 position_at(std::size_t offset) const { return vector_at(positions() + offset); }

 private:
  template <class T>
  Vec3 vector_at(const T* x) const {
    return {x[0], x[shape_.plane], x[2 * shape_.plane]};
  }
  void store_position(std::size_t offset, const Vec3& position);
  void clear_arrays(Real unused);
  void fill_slots(std::span<const Vec3> positions);
  void update_ghosts();
  void return_ghost_forces();

  SlotLayout layout_;
  ArrayShape shape_;
  StoredUnits units_;
  AlignedVector<std::uint32_t> offsets_as_given_, offsets_in_order_;
  std::span<const std::uint32_t> offset_of_atom_;  // One of those two.
  AtomPermuter permuter_;
  bool reordered_ = false;
  std::atomic<bool> ghosts_are_stale_ = true;
  AlignedVector<Real> positions_;
  AlignedVector<Accumulator> separate_forces_;
  Accumulator* forces_ = nullptr;
  ForceBuffers<Accumulator> buffers_;
};

extern template class AtomStore<Precision::f64>;
extern template class AtomStore<Precision::mixed>;
extern template class AtomStore<Precision::f32>;

// The part of a kernel that its AtomStore does.
template <Precision P, class Interface = Kernel>
class StoringKernel : public Interface {
 public:
  void reorder(Atoms& atoms) override { store_.reorder(atoms); }
  void set_positions(std::size_t first_atom, std::span<const Vec3> positions) override {
    store_.set_positions(first_atom, positions);
  }
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    store_.get_forces(first_atom, forces);
  }
  void move_forces(std::size_t bytes) override { store_.move_forces(bytes); }
  ForcePlaces force_places() const override { return store_.force_places(); }

 protected:
  AtomStore<P> store_;
};

}  // namespace forcebench
