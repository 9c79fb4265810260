#pragma once

#include <array>
#include <optional>

#include "potentials/lj/lj.hpp"

namespace forcebench {

// The non-bonded pairs of a molecular force field: Lennard-Jones by pair of types, and each atom's
// own charge. A pair has the weights l and c, which are 1 unless it is in System::bonded. With
// qq = electric_constant q_i q_j, its energy inside each term's cutoff is
//
//   l LJ(r) S(r) + qq (c - erf(beta r)) / r                     Ewald, real space, as in LAMMPS
//   l LJ(r) S(r) + qq (c / r + r^2 / (2 rc^3) - 3 / (2 rc))      reaction field, as for water
//
// S is 1, or CHARMM's switch: u^2 (3 - 2 u), where u falls linearly in r^2 from 1 at `switch_from`
// to 0 at the cutoff. Only reaction field has self terms.
struct Molecules final : PairPotential {
  enum class Electrostatics { ewald, reaction_field, none };
  struct Weights {
    double lj = 0, coulomb = 0;
  };
  // In the order of Electrostatics: as in --coulomb, and as in the names of kernels.
  static constexpr std::array<std::string_view, 3> methods{"ewald", "rf", "none"};
  static constexpr std::array<std::string_view, 3> names{"mol-ewald", "mol-rf", "mol-lj"};

  LennardJones lj;  // With charges, all its pairs end at lj_cutoff.
  double lj_cutoff = 0;
  std::optional<double> switch_from;  // Only with charges.
  Electrostatics electrostatics = Electrostatics::none;
  double coulomb_cutoff = 0;
  double ewald_beta = 0;
  double electric_constant = 1;
  std::array<Weights, BondedPartners::most_bonds_apart> weights{};  // From one bond apart on.

  bool is_charged() const { return electrostatics != Electrostatics::none; }

  std::string_view name() const override { return names[static_cast<int>(electrostatics)]; }
  PotentialNeeds needs() const override;
  PairTerms terms(const AtomPair& pair) const override;
  double own_cutoff(std::int32_t a, std::int32_t b) const override {
    return is_charged() ? PairPotential::own_cutoff(a, b) : lj.own_cutoff(a, b);
  }
  std::optional<double> inner_edge() const override {
    if (!is_charged() || lj_cutoff == coulomb_cutoff) return std::nullopt;
    return std::min(lj_cutoff, coulomb_cutoff);
  }
  long double self_energy(const Atoms& atoms, std::size_t atom, double cutoff) const override;
  double core(std::int32_t a, std::int32_t b) const override { return lj.core(a, b); }
};

namespace molecules {

std::span<const Case> cases();
std::vector<CovalentBond> bonds_of_case(const System& system);

}  // namespace molecules
}  // namespace forcebench
