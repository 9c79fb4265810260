#pragma once

// How the Tersoff loops read atoms and parameters, and write forces: the axes load and conflict.

#include "kernels/simd/loop_control.hpp"
#include "kernels/simd/table.hpp"
#include "potentials/tersoff/formula.hpp"
#include "potentials/tersoff/variant.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator, tersoff::Load Load, tersoff::Conflict Conflict>
class TersoffArrays {
 public:
  using Real = typename S::Real;
  using Reg = typename S::Reg;

  // An index for each lane.
  struct Offsets {
    std::uint32_t lane[S::width];
  };

  struct Atoms {
    Reg position[3], element;
  };

  // From one atom to another.
  struct Distance {
    Reg d[3], r2;
  };

  explicit TersoffArrays(const tersoff::ForceView& view)
      : positions(static_cast<const Real*>(view.positions)),
        forces_(static_cast<Accumulator*>(view.forces)),
        entries_(static_cast<const Real*>(view.entries)),
        ids_(view.constants.mutual ? nullptr : view.ids),
        element_count_(view.constants.element_count) {}

  Atoms load(const Offsets& offsets) const {
    Reg values[4];
    load_transposed<S>(positions, offsets.lane, values);
    return {{values[0], values[1], values[2]}, values[3]};
  }
  Atoms broadcast(std::uint32_t offset) const {
    const Real* const atom = positions + offset;
    return {{S::broadcast(atom[0]), S::broadcast(atom[1]), S::broadcast(atom[2])},
            S::broadcast(atom[3])};
  }

  static Distance distance(const Atoms& from, const Atoms& to) {
    Distance result;
    for (int c = 0; c < 3; ++c) result.d[c] = to.position[c] - from.position[c];
    result.r2 = TersoffPhysics<S>::dot(result.d, result.d);
    return result;
  }

  // Takes the `element` of three atoms.
  Offsets entry_of(const Reg& i, const Reg& j, const Reg& k) const {
    const Reg count = S::broadcast(element_count_);
    Offsets entry;
    store_whole_parts<S>(entry.lane, S::fma(S::fma(i, count, j), count, k));
    return entry;
  }

  template <class Record>
  Record fetch(const Offsets& entry) const {
    Reg values[4];
    if constexpr (Load == tersoff::Load::hardware) {
      for (int c = 0; c < 4; ++c) values[c] = S::gather(entries_ + Record::place + c, entry.lane);
    } else {
      load_transposed<S>(entries_ + Record::place, entry.lane, values);
    }
    return {values[0], values[1], values[2], values[3]};
  }
  template <class Record>
  Record fetch_first() const {
    const Real* const values = entries_ + Record::place;
    return {S::broadcast(values[0]), S::broadcast(values[1]), S::broadcast(values[2]),
            S::broadcast(values[3])};
  }

  // Where the two ends of a pair disagree, one gets all of the repulsion: see
  // potentials/tersoff/tersoff.hpp.
  void share_repulsion(const auto& i_atoms, const Offsets& j_atoms, Reg& half_repulsion) const {
    if (ids_ == nullptr) return;
    Real halves[S::width];
    FORCEBENCH_KEEP_LOOP
    for (int lane = 0; lane < S::width; ++lane) {
      const std::int64_t i = ids_[offset_in(i_atoms, lane) / 4];
      const std::int64_t j = ids_[j_atoms.lane[lane] / 4];
      const int order = static_cast<int>(i > j) - static_cast<int>(i < j);
      halves[lane] = 1 + order * (2 * static_cast<int>((i ^ j) & 1) - 1);
    }
    half_repulsion = half_repulsion * S::load(halves);
  }

  // Lanes may name the same atom.
  void add_forces(const Offsets& atoms, const Reg (&force)[3]) const {
    if constexpr (Conflict == tersoff::Conflict::detect) {
      if (!has_conflict<S>(atoms.lane)) {
        Records<S> sums = Records<S>::load(forces_, atoms.lane);
        Records<S> terms = Records<S>{{force[0], force[1], force[2], S::broadcast(0)}}.transposed();
        for (int r = 0; r < 4; ++r) sums.reg[r] = sums.reg[r] + terms.reg[r];
        return sums.store(forces_, atoms.lane);
      }
    }
    add_transposed<S>(forces_, atoms.lane, force[0], force[1], force[2]);
  }
  // All lanes to one atom.
  void add_forces(std::uint32_t atom, const Reg (&force)[3]) const {
    Real sums[4];
    S::store_sums(sums, force[0], force[1], force[2]);
    for (int c = 0; c < 3; ++c) forces_[atom + c] += sums[c];
  }

  const Real* const positions;

 private:
  static std::uint32_t offset_in(const Offsets& offsets, int lane) { return offsets.lane[lane]; }
  static std::uint32_t offset_in(std::uint32_t of_all_lanes, int /*lane*/) { return of_all_lanes; }

  Accumulator* const forces_;
  const Real* const entries_;
  const std::int64_t* const ids_;
  const Real element_count_;
};

}  // namespace forcebench::FORCEBENCH_ISA
