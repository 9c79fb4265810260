#pragma once

// The Tersoff loop of Hoehnerbach, Ismail and Bientinesi, SC16 (2016). A scheme chooses which pairs
// (i, j) share a vector, and all evaluate it alike:
//
//   for each neighbour k of i: add its term to zeta, and store the term's derivatives
//   evaluate the bond's energy and its derivative by zeta
//   for each k again: turn the derivatives into forces, computing those that were not stored

#include "kernels/simd/loop_control.hpp"
#include "kernels/verlet/row_filter.hpp"
#include "potentials/tersoff/row_walk.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator, tersoff::Variant V>
class TersoffPairLoop {
 public:
  FORCEBENCH_FLATTEN static verlet::BondResult run(const tersoff::ForceView& view) {
    TersoffPairLoop loop(view);
    if constexpr (V.scheme == Scheme::ij)
      loop.pairs_across_lanes();
    else if constexpr (V.scheme == Scheme::i)
      loop.atoms_across_lanes();
    else
      loop.neighbours_across_lanes();
    return loop.result_;
  }

 private:
  using Scheme = tersoff::Scheme;
  using Reg = typename S::Reg;
  using Physics = TersoffPhysics<S>;
  using Bond = typename Physics::Bond;
  using Range = typename Physics::Range;
  using Arrays = TersoffArrays<S, Accumulator, V.load, V.conflict>;
  using Atoms = typename Arrays::Atoms;
  using Offsets = typename Arrays::Offsets;
  using Walk = LaneWalk<S, Arrays, V.fast_forward>;
  static constexpr int width = S::width;
  static constexpr int k_max = V.scheme == Scheme::plain ? 0 : 8;

  // The last atoms that a walk has tested.
  struct Tested {
    typename Arrays::Distance distance;
    Reg element;
    Offsets entry;
    Range range;
  };

  // What the terms of zeta add up to.
  struct Sums {
    Reg zeta, by_j, pull[3];
    Reg k_virial;  // The sum of r_ik * d zeta / d r_ik.
  };

  explicit TersoffPairLoop(const tersoff::ForceView& view) : view_(view), arrays_(view) {}

  std::uint32_t offset_of_row(std::size_t row) const { return 4 * (view_.list.first_atom + row); }
  static std::uint32_t lanes_below(std::size_t count) {
    return (1U << (count < width ? count : width)) - 1;
  }

  NeighbourRow neighbours_of(std::size_t row) const {
    const verlet::ListView& list = view_.list;
    if constexpr (V.filter) {
      std::uint32_t* const kept = view_.kept + list.row_begin[row];
      const Reg reach = S::broadcast(view_.constants.reach);
      return {kept, filter_row<S>(
                        list, row, arrays_.positions,
                        [&](const Reg& /*element*/) { return reach * reach; }, kept)};
    } else {
      const std::uint32_t* const begin = list.j_offsets + list.row_begin[row];
      return {begin, begin + list.row_length[row]};
    }
  }

  // Scheme 1a, and the scalar schemes.
  void neighbours_across_lanes() {
    for (std::size_t row = 0; row < view_.list.atom_count; ++row) {
      const NeighbourRow neighbours = neighbours_of(row);
      for (const std::uint32_t* j = neighbours.begin; j < neighbours.end; j += width) {
        Offsets j_atoms;
        for (int lane = 0; lane < width; ++lane)
          j_atoms.lane[lane] = j + lane < neighbours.end ? j[lane] : view_.dummy_offset;
        evaluate(offset_of_row(row), arrays_.broadcast(offset_of_row(row)), j_atoms,
                 SharedWalk<Arrays>{neighbours, j, lanes_below(neighbours.end - j)});
      }
    }
  }

  // Scheme 1b. Only pairs inside the largest cutoff take a lane.
  void pairs_across_lanes() {
    // Places in a walk are 32-bit numbers, counted from its first row.
    constexpr std::ptrdiff_t farthest_row = 1 << 30;
    Offsets i_atoms{}, j_atoms{};
    Walk walk{};
    NeighbourRow neighbours{}, rest{};
    std::size_t next_row = 0;
    while (true) {
      int count = 0;
      while (count < width) {
        if (rest.begin == rest.end) {
          if (next_row == view_.list.atom_count) break;
          rest = neighbours = neighbours_of(next_row++);
          continue;
        }
        if (count == 0) walk.list = neighbours.begin;
        if (neighbours.begin - walk.list > farthest_row) break;
        i_atoms.lane[count] = offset_of_row(next_row - 1);
        walk.set_row(count, neighbours);
        walk.skipped[count] = rest.begin - walk.list;
        j_atoms.lane[count] = *rest.begin++;
        if (V.filter || in_reach(i_atoms.lane[count], j_atoms.lane[count])) ++count;
      }
      if (count == 0) break;
      walk.lanes = lanes_below(count);
      evaluate(i_atoms, arrays_.load(i_atoms), j_atoms, walk);
    }
  }

  bool in_reach(std::uint32_t i, std::uint32_t j) const {
    typename S::Real r2 = 0;
    for (int c = 0; c < 3; ++c) {
      const auto d = arrays_.positions[j + c] - arrays_.positions[i + c];
      r2 += d * d;
    }
    return r2 < view_.constants.reach * view_.constants.reach;
  }

  // Scheme 1c.
  void atoms_across_lanes() {
    for (std::size_t first = 0; first < view_.list.atom_count; first += width) {
      Walk start{};
      start.list = (V.filter ? view_.kept : view_.list.j_offsets) + view_.list.row_begin[first];
      start.skipped += Walk::nowhere;
      start.lanes = lanes_below(view_.list.atom_count - first);
      Offsets i_atoms;
      FORCEBENCH_KEEP_LOOP
      for (int lane = 0; lane < width; ++lane) {
        const bool present = (start.lanes >> lane & 1) != 0;
        i_atoms.lane[lane] = offset_of_row(present ? first + lane : first);
        if (present) start.set_row(lane, neighbours_of(first + lane));
      }
      Atoms i = arrays_.load(i_atoms);
      Tested tested{};
      Walk j_walk = start;
      while (j_walk.next(arrays_, [&](const Atoms& j) { return test(i, j.element, j, tested); })) {
        start.skipped = j_walk.current;
        start.lanes = j_walk.ready;
        evaluate(i_atoms, i, j_walk.offsets, start);
      }
    }
  }

  // The lanes in which k is inside the cutoff of the entry (i, j, k).
  std::uint32_t test(const Atoms& i, const Reg& j_element, const Atoms& k, Tested& tested) const {
    tested.distance = Arrays::distance(i, k);
    tested.entry = arrays_.entry_of(i.element, j_element, k.element);
    tested.range = arrays_.template fetch<Range>(tested.entry);
    return S::bits(S::less(tested.distance.r2, tested.range.cutoff * tested.range.cutoff));
  }

  Bond bond_of(const Tested& tested, std::uint32_t lanes) const {
    return Physics::bond(tested.distance.d, tested.distance.r2, S::mask_from_bits(lanes),
                         S::broadcast(view_.constants.reach));
  }

  typename Physics::Term term_of(const Bond& j, const Bond& k, const Tested& tested) const {
    auto angle = arrays_.template fetch<typename Physics::Angle>(tested.entry);
    return Physics::term(Physics::cutoff(k.r, tested.range),
                         Physics::angular(Physics::dot(j.direction, k.direction), angle),
                         view_.constants.stretches ? Physics::stretch(j.r - k.r, tested.range)
                                                   : Physics::no_stretch());
  }

  // Adds a term's derivatives by the j-atom to the sums, and gives its gradient by the k-atom.
  static void differentiate(const typename Physics::Term& term, const Bond& j, const Bond& k,
                            Sums& sums, Reg (&k_gradient)[3]) {
    Reg k_pull[3];
    for (int c = 0; c < 3; ++c) {
      sums.pull[c] = S::fma(term.by_cosine, k.direction[c], sums.pull[c]);
      k_pull[c] = term.by_cosine * j.direction[c];
    }
    Physics::gradient(k_gradient, k, term.by_k, k_pull);
    sums.by_j = sums.by_j + term.by_j;
    sums.k_virial = S::fma(term.by_k, k.r, sums.k_virial);
  }

  void push(const auto& atoms, const Reg& factor, const Reg (&gradient)[3],
            Reg (&i_force)[3]) const {
    Reg force[3];
    for (int c = 0; c < 3; ++c) {
      force[c] = (S::broadcast(0) - factor) * gradient[c];
      i_force[c] = i_force[c] - force[c];
    }
    arrays_.add_forces(atoms, force);
  }

  static void count(verlet::LaneCount& lanes, std::uint32_t active) {
    lanes.all += width;
    lanes.active += __builtin_popcount(active);
  }

  template <class KWalk>
  void evaluate(const auto& i_atoms, const Atoms& i, const Offsets& j_atoms, const KWalk& start) {
    KWalk walk = start;
    Atoms j_atom = arrays_.load(j_atoms);
    Tested pair;
    walk.lanes &= test(i, j_atom.element, j_atom, pair);
    if (walk.lanes == 0) return;
    count(result_.bonds, walk.lanes);
    Bond j = bond_of(pair, walk.lanes);

    Tested tested = pair;
    const auto step = [&](KWalk& of) {
      return of.next(arrays_, [&](const Atoms& k) { return test(i, j_atom.element, k, tested); });
    };
    const Reg zero = S::broadcast(0);
    Sums sums{zero, zero, {zero, zero, zero}, zero};
    struct Stored {
      decltype(walk.offsets) atoms;
      Reg gradient[3];
    } stored[k_max + 1];
    KWalk overflow = walk;
    int steps = 0;
    for (;; ++steps) {
      if (steps == k_max) overflow = walk;
      if (!step(walk)) break;
      count(result_.terms, walk.ready);
      Bond k = bond_of(tested, walk.ready);
      auto term = term_of(j, k, tested);
      sums.zeta = sums.zeta + term.value;
      if (k_max == 0 || steps >= k_max) continue;
      stored[steps].atoms = walk.offsets;
      differentiate(term, j, k, sums, stored[steps].gradient);
    }

    auto radial = arrays_.template fetch<typename Physics::Radial>(pair.entry);
    arrays_.share_repulsion(i_atoms, j_atoms, radial.repulsion);
    auto energy = Physics::energy(j.r, Physics::cutoff(j.r, pair.range), sums.zeta, radial,
                                  arrays_.template fetch<typename Physics::Order>(pair.entry));

    Reg i_force[3] = {zero, zero, zero};
    for (int s = 0; s < steps; ++s) {
      Stored& term = stored[s < k_max ? s : k_max];
      if (s >= k_max) {
        step(overflow);
        Bond k = bond_of(tested, overflow.ready);
        term.atoms = overflow.offsets;
        differentiate(term_of(j, k, tested), j, k, sums, term.gradient);
      }
      push(term.atoms, energy.by_zeta, term.gradient, i_force);
    }
    const Reg by_length = S::fma(energy.by_zeta, sums.by_j, energy.by_length);
    for (Reg& pull : sums.pull) pull = pull * energy.by_zeta;
    Reg j_gradient[3];
    Physics::gradient(j_gradient, j, by_length, sums.pull);
    push(j_atoms, S::broadcast(1), j_gradient, i_force);
    arrays_.add_forces(i_atoms, i_force);
    // Angles do not change under scaling, so only lengths add to the virial.
    result_.totals.energy += S::sum(energy.value);
    result_.totals.virial -= S::sum(S::fma(energy.by_zeta, sums.k_virial, by_length * j.r));
  }

  const tersoff::ForceView view_;
  const Arrays arrays_;
  verlet::BondResult result_{{0, 0}, {0, 0}, {0, 0}};
};

}  // namespace forcebench::FORCEBENCH_ISA
