#pragma once

// The scheme `moments`. Atoms lie across the lanes; formula.hpp says why no angle is visited:
//
//   filter each atom's row; the s-th atoms of all lanes' rows make the s-th vector of bonds
//   for each bond: its direction and length
//   for each bond: its two exponentials and its pair term
//   for each bond: add it to its atom's moments
//   for each bond: its force from those, and one update of its neighbour's
//
// Each stage is a long chain of operations. In a loop of its own, those of several bonds overlap.

#include "kernels/simd/table.hpp"
#include "kernels/verlet/find_bonds.hpp"
#include "potentials/sw/formula.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator, bool OneElement>
class StillingerWeberLoop {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Formula = StillingerWeberFormula<S>;
  using Moments = typename Formula::Moments;

 public:
  struct Bond {
    typename Formula::Shape shape;
    typename Formula::Radial radial;
    Reg element, self;
    std::uint32_t atoms[S::width];
  };

  FORCEBENCH_FLATTEN static verlet::BondResult run(const sw::ForceView& view) {
    StillingerWeberLoop loop(view);
    for (std::size_t row = 0; row < view.list.atom_count; row += S::width) loop.evaluate(row);
    return loop.result_;
  }

 private:
  explicit StillingerWeberLoop(const sw::ForceView& view)
      : view_(view),
        positions_(static_cast<const Real*>(view.positions)),
        forces_(static_cast<Accumulator*>(view.forces)),
        bonds_(static_cast<Bond*>(view.bonds)) {}

  void evaluate(std::size_t first_row) {
    std::uint32_t i_atoms[S::width];
    const std::size_t count = find_bonds<S, 2>(
        view_, OneElement ? 1 : view_.element_count, static_cast<const Real*>(view_.reach_squared),
        first_row, i_atoms, [&](std::size_t s) { return bonds_[s].atoms; }, result_);
    Bond* const end = bonds_ + count;
    Reg i[4];
    load_transposed<S>(positions_, i_atoms, i);
    const Reg first_pair = i[3] * S::broadcast(view_.element_count);

    for (Bond* bond = bonds_; bond != end; ++bond) {
      Reg j[4];
      load_transposed<S>(positions_, bond->atoms, j);
      if constexpr (!OneElement) bond->element = j[3];
      const Reg d[3] = {j[0] - i[0], j[1] - i[1], j[2] - i[2]};
      bond->shape = Formula::shape(d, pair_of(first_pair, j[3]).end);
    }

    for (Bond* bond = bonds_; bond != end; ++bond) {
      auto pair = pair_of(first_pair, bond->element);
      // The filter has passed all bonds but those of idle lanes, which end at the dummy atom.
      const auto live = S::less(bond->shape.r, S::broadcast(beyond_any_cutoff));
      bond->radial = Formula::radial(bond->shape, live, pair, view_.usual_powers);
      bond->self = pair.self;
    }

    if constexpr (OneElement) {
      Moments sums{};
      Formula::add(sums, moments_of(end, [](const Bond& bond) { return bond.radial.g; }),
                   angle_of(first_pair));
      add_forces(i_atoms, end,
                 [&](const Bond& bond) { return Formula::field(sums, bond.shape.direction); });
    } else {
      Moments sums[sw::most_elements];
      sum_by_element(first_pair, end, sums);
      add_forces(i_atoms, end, [&](const Bond& bond) { return field_by_element(sums, bond); });
    }
  }

  Moments moments_of(const Bond* end, auto weight_of) const {
    Moments sums{};
    for (const Bond* bond = bonds_; bond != end; ++bond)
      Formula::add(sums, bond->shape.direction, weight_of(*bond));
    return sums;
  }

  // An angle's values depend on both its bonds, so each element of j has moments of its own.
  void sum_by_element(const Reg& first_pair, const Bond* end, Moments* sums) const {
    const std::uint32_t elements = view_.element_count;
    for (std::uint32_t j = 0; j < elements; ++j) sums[j] = Moments{};
    for (std::uint32_t k = 0; k < elements; ++k) {
      Moments own = moments_of(
          end, [&](const Bond& bond) { return S::keep(is_element(bond, k), bond.radial.g); });
      for (std::uint32_t j = 0; j < elements; ++j) {
        const Reg triplet =
            S::fma(first_pair + S::broadcast(2 * j), S::broadcast(elements), S::broadcast(2 * k));
        Formula::add(sums[j], own, angle_of(triplet));
      }
    }
  }

  typename Formula::Field field_by_element(const Moments* sums, const Bond& bond) const {
    Moments own = sums[0];
    for (std::uint32_t j = 1; j < view_.element_count; ++j) {
      const auto chosen = is_element(bond, j);
      for (int c = 0; c < 6; ++c)
        own.second[c] = S::select(chosen, sums[j].second[c], own.second[c]);
      for (int c = 0; c < 3; ++c) own.first[c] = S::select(chosen, sums[j].first[c], own.first[c]);
      own.zeroth = S::select(chosen, sums[j].zeroth, own.zeroth);
    }
    return Formula::field(own, bond.shape.direction);
  }

  // Angles do not change under scaling, so only lengths add to the virial.
  void add_forces(const std::uint32_t* i_atoms, const Bond* end, auto field_of) {
    const Reg zero = S::broadcast(0);
    Reg i_force[3] = {zero, zero, zero}, energy = zero, virial = zero;
    for (const Bond* bond = bonds_; bond != end; ++bond) {
      auto share = Formula::share(bond->shape, bond->radial, field_of(*bond), bond->self);
      const Reg* const pull = share.gradient;
      for (int c = 0; c < 3; ++c) i_force[c] = i_force[c] + pull[c];
      add_transposed<S>(forces_, bond->atoms, zero - pull[0], zero - pull[1], zero - pull[2]);
      energy = energy + share.energy;
      virial = S::fnma(share.by_length, bond->shape.r, virial);
    }
    add_transposed<S>(forces_, i_atoms, i_force[0], i_force[1], i_force[2]);
    result_.totals.energy += S::sum(energy);
    result_.totals.virial += S::sum(virial);
  }

  static typename S::Mask is_element(const Bond& bond, std::uint32_t element) {
    const Reg off = bond.element - S::broadcast(2 * element);
    return S::less(off * off, S::broadcast(1));
  }

  // Four values from `first` on, of the record that starts at each lane's offset.
  static void fetch(const void* records, int first, const Reg& offset, Reg (&values)[4]) {
    const Real* const base = static_cast<const Real*>(records) + first;
    if constexpr (OneElement) {
      for (int c = 0; c < 4; ++c) values[c] = S::broadcast(base[c]);
    } else {
      std::uint32_t offsets[S::width];
      store_whole_parts<S>(offsets, offset);
      load_transposed<S>(base, offsets, values);
    }
  }

  // Elements, pairs and triplets are all numbered in twos.
  typename Formula::Pair pair_of(const Reg& first_pair, const Reg& element) const {
    const Reg offset = (first_pair + element) * S::broadcast(4);
    Reg a[4], b[4];
    fetch(view_.pairs, 0, offset, a);
    fetch(view_.pairs, 4, offset, b);
    return {a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]};
  }

  sw::AngleValues<Reg> angle_of(const Reg& triplet) const {
    Reg a[4];
    fetch(view_.angles, 0, triplet + triplet, a);
    return {a[0], a[1], a[2], a[3]};
  }

  static constexpr double beyond_any_cutoff = 1e12;

  const sw::ForceView view_;
  const Real* const positions_;
  Accumulator* const forces_;
  Bond* const bonds_;
  verlet::BondResult result_{{0, 0}, {0, 0}, {0, 0}};
};

}  // namespace forcebench::FORCEBENCH_ISA
