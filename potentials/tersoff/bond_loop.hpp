#pragma once

// The scheme `bonds`. Atoms lie across the lanes, and nothing is computed or loaded twice:
//
//   filter each atom's row; the s-th atoms of all lanes' rows make the s-th vector of bonds
//   for each bond: store its direction, length and cutoff function
//   for each two bonds: evaluate their angle once, for the zeta of both
//   for each bond: evaluate its energy
//   for each two bonds: add the angle's derivatives to both
//   for each bond: one update of its neighbour's force

#include "kernels/simd/loop_control.hpp"
#include "kernels/verlet/find_bonds.hpp"
#include "potentials/tersoff/arrays.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator>
class TersoffBondLoop {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Physics = TersoffPhysics<S>;
  using Range = typename Physics::Range;
  using Order = typename Physics::Order;
  using Term = typename Physics::Term;
  using Arrays = TersoffArrays<S, Accumulator, tersoff::Load::transpose, tersoff::Conflict::serial>;
  using Offsets = typename Arrays::Offsets;
  static constexpr int width = S::width;

 public:
  struct Bond {
    typename Physics::Bond shape;
    typename Physics::Sloped cutoff;
    Reg element, zeta, zeta_by_length;
    typename Physics::BondOrder order;
    Reg by_zeta, by_length, pull[3];  // Of the energy.
    Offsets atoms, entry;
  };

  FORCEBENCH_FLATTEN static verlet::BondResult run(const tersoff::ForceView& view) {
    TersoffBondLoop loop(view);
    for (std::size_t row = 0; row < view.list.atom_count; row += width) loop.evaluate(row);
    return loop.result_;
  }

 private:
  // The two terms of an angle: k's in the zeta of j, and j's in that of k.
  struct Terms {
    Term of_j, of_k;
  };

  // What the forces need of them. Past this many angles, they are computed again.
  struct StoredAngle {
    Reg j_by_k, k_by_j, j_by_cosine, k_by_cosine;
  };
  static constexpr std::size_t stored_angles = 120;

  explicit TersoffBondLoop(const tersoff::ForceView& view)
      : view_(view),
        arrays_(view),
        bonds_(static_cast<Bond*>(view.bonds)),
        one_element_(view.constants.element_count == 1) {}

  template <class Record>
  Record fetch(const Offsets& entry) const {
    return one_element_ ? arrays_.template fetch_first<Record>()
                        : arrays_.template fetch<Record>(entry);
  }

  void evaluate(std::size_t first_row) {
    Offsets i_atoms;
    const std::size_t count = find_bonds<S, tersoff_entry_values>(
        view_, view_.constants.element_count, static_cast<const Real*>(view_.reach_squared),
        first_row, i_atoms.lane, [&](std::size_t s) { return bonds_[s].atoms.lane; }, result_);
    if (count == 0) return;
    typename Arrays::Atoms i = arrays_.load(i_atoms);
    for (std::size_t s = 0; s < count; ++s) measure(i, bonds_[s]);
    StoredAngle angles[stored_angles + 1];
    sum_zeta(i.element, count, angles);
    prepare_bond_orders(count);
    Reg energy = S::broadcast(0);
    for (std::size_t s = 0; s < count; ++s) energy = energy + energy_of(i_atoms, bonds_[s]);
    result_.totals.energy += S::sum(energy);
    pull_bonds(i.element, count, angles);
    add_forces(i_atoms, count);
  }

  void measure(const typename Arrays::Atoms& i, Bond& bond) const {
    auto j = arrays_.load(bond.atoms);
    auto [d, r2] = Arrays::distance(i, j);
    const Reg reach = S::broadcast(view_.constants.reach);
    bond.shape = Physics::bond(d, r2, S::less(r2, reach * reach), reach);
    bond.element = j.element;
    if (!one_element_) bond.entry = arrays_.entry_of(i.element, j.element, j.element);
    bond.cutoff = Physics::cutoff(bond.shape.r, fetch<Range>(bond.entry));
    bond.zeta = bond.zeta_by_length = S::broadcast(0);
  }

  void sum_zeta(const Reg& i_element, std::size_t count, StoredAngle* angles) const {
    const Offsets centre = arrays_.entry_of(i_element, i_element, i_element);
    auto angle = fetch<typename Physics::Angle>(centre);
    auto range = fetch<Range>(centre);
    StoredAngle* const spare = angles + stored_angles;
    for (Bond* j = bonds_; j != bonds_ + count; ++j) {
      for (Bond* k = bonds_; k != j; ++k) {
        Terms terms = view_.constants.regular ? regular_terms(*j, *k, angle, range)
                                              : any_terms(i_element, *j, *k);
        j->zeta = j->zeta + terms.of_j.value;
        k->zeta = k->zeta + terms.of_k.value;
        j->zeta_by_length = j->zeta_by_length + terms.of_j.by_j;
        k->zeta_by_length = k->zeta_by_length + terms.of_k.by_j;
        *angles = stored(terms);
        if (angles != spare) ++angles;
      }
    }
  }

  static StoredAngle stored(const Terms& terms) {
    return {terms.of_j.by_k, terms.of_k.by_k, terms.of_j.by_cosine, terms.of_k.by_cosine};
  }

  Terms regular_terms(const Bond& j, const Bond& k, const typename Physics::Angle& angle,
                      const Range& range) const {
    auto g = Physics::angular(Physics::dot(j.shape.direction, k.shape.direction), angle);
    auto forward = Physics::no_stretch(), backward = forward;
    if (view_.constants.stretches) {
      forward = Physics::stretch(j.shape.r - k.shape.r, range);
      backward = Physics::reversed(forward);
    }
    return {Physics::term(k.cutoff, g, forward), Physics::term(j.cutoff, g, backward)};
  }

  Terms any_terms(const Reg& i_element, const Bond& j, const Bond& k) const {
    return {any_term(arrays_, i_element, j, k, view_.constants.stretches),
            any_term(arrays_, i_element, k, j, view_.constants.stretches)};
  }

  // Out of line, since it has four callers and few potentials need it.
  [[gnu::noinline]] FORCEBENCH_FLATTEN static Term any_term(Arrays arrays, Reg i_element,
                                                            const Bond& j, const Bond& k,
                                                            bool stretches) {
    const Offsets entry = arrays.entry_of(i_element, j.element, k.element);
    auto range = arrays.template fetch<Range>(entry);
    return Physics::term(
        Physics::cutoff(k.shape.r, range),
        Physics::angular(Physics::dot(j.shape.direction, k.shape.direction),
                         arrays.template fetch<typename Physics::Angle>(entry)),
        stretches ? Physics::stretch(j.shape.r - k.shape.r, range) : Physics::no_stretch());
  }

  // A bond order is one long chain of operations. A loop for each stage lets the bonds' overlap.
  void prepare_bond_orders(std::size_t count) const {
    const auto for_each_bond = [&](auto stage) {
      for (Bond* bond = bonds_; bond != bonds_ + count; ++bond)
        stage(*bond, fetch<Order>(bond->entry));
    };
    for_each_bond([](Bond& bond, const Order& order) { bond.order.begin(bond.zeta, order); });
    for_each_bond([](Bond& bond, const Order& order) { bond.order.take_first_logarithm(order); });
    for_each_bond([](Bond& bond, const Order& order) { bond.order.take_power(order); });
    for_each_bond([](Bond& bond, const Order& order) { bond.order.take_second_logarithm(order); });
  }

  Reg energy_of(const Offsets& i_atoms, Bond& bond) const {
    auto radial = fetch<typename Physics::Radial>(bond.entry);
    arrays_.share_repulsion(i_atoms, bond.atoms, radial.repulsion);
    auto energy = Physics::energy(bond.shape.r, bond.cutoff,
                                  bond.order.finish(fetch<Order>(bond.entry)), radial);
    bond.by_zeta = energy.by_zeta;
    bond.by_length = S::fma(energy.by_zeta, bond.zeta_by_length, energy.by_length);
    for (Reg& pull : bond.pull) pull = S::broadcast(0);
    return energy.value;
  }

  void pull_bonds(const Reg& i_element, std::size_t count, StoredAngle* angles) const {
    StoredAngle* const spare = angles + stored_angles;
    for (Bond* j = bonds_; j != bonds_ + count; ++j) {
      for (Bond* k = bonds_; k != j; ++k) {
        if (angles == spare) *spare = stored(any_terms(i_element, *j, *k));
        j->by_length = S::fma(k->by_zeta, angles->k_by_j, j->by_length);
        k->by_length = S::fma(j->by_zeta, angles->j_by_k, k->by_length);
        const Reg by_cosine =
            S::fma(j->by_zeta, angles->j_by_cosine, k->by_zeta * angles->k_by_cosine);
        for (int c = 0; c < 3; ++c) {
          j->pull[c] = S::fma(by_cosine, k->shape.direction[c], j->pull[c]);
          k->pull[c] = S::fma(by_cosine, j->shape.direction[c], k->pull[c]);
        }
        if (angles != spare) ++angles;
      }
    }
  }

  // Angles do not change under scaling, so only lengths add to the virial.
  void add_forces(const Offsets& i_atoms, std::size_t count) {
    const Reg zero = S::broadcast(0);
    Reg i_force[3] = {zero, zero, zero};
    Reg virial = zero;
    for (const Bond* bond = bonds_; bond != bonds_ + count; ++bond) {
      Reg force[3];
      Physics::gradient(force, bond->shape, bond->by_length, bond->pull);
      for (int c = 0; c < 3; ++c) {
        i_force[c] = i_force[c] + force[c];
        force[c] = zero - force[c];
      }
      arrays_.add_forces(bond->atoms, force);
      virial = S::fnma(bond->by_length, bond->shape.r, virial);
    }
    arrays_.add_forces(i_atoms, i_force);
    result_.totals.virial += S::sum(virial);
  }

  const tersoff::ForceView view_;
  const Arrays arrays_;
  Bond* const bonds_;
  const bool one_element_;
  verlet::BondResult result_{{0, 0}, {0, 0}, {0, 0}};
};

}  // namespace forcebench::FORCEBENCH_ISA
