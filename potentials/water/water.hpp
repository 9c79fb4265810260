#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "potentials/lj/lj.hpp"

namespace forcebench {

enum class Coulomb { reaction_field, ewald, ewald_table };

// Rigid three-site water, in nm, kJ/mol and ps. Atoms::molecule says which atoms belong together.
//
// A pair is excluded (e = 0, else 1) if its atoms are of one molecule and at their nearest image.
// With qq = electric_constant q_i q_j, every pair with r < rc, excluded or not, has the energy
//
//   e (LJ(r) - LJ(rc)) + qq (e/r + r^2 / (2 rc^3) - 3 / (2 rc))          reaction field
//   e (LJ(r) - LJ(rc)) + qq ((e - erf(beta r)) / r - e erfc(beta rc) / rc)   Ewald, real space
//
// and counts as a useful pair. Each atom adds half of what an excluded pair with itself would have
// at r = 0: electric_constant q^2 times -3 / (4 rc), or times -beta / sqrt(pi). These self terms
// are part of a kernel's energy. No energy jumps at the cutoff, so dynamics conserves the total.
struct Water final : PairPotential {
  static constexpr std::int32_t oxygen = 0;  // The two atom types.
  static constexpr std::int32_t hydrogen = 1;
  // In a loaded system, atoms of one molecule are nearer than this and their other images further.
  static constexpr double exclusion_radius = 0.25;

  std::vector<double> charge;  // By type.
  LennardJones lj;
  Coulomb coulomb = Coulomb::reaction_field;
  double ewald_beta = 0;
  double electric_constant = molecular_units.electric_constant;
  double oh_distance = 0;
  double hh_distance = 0;

  // Berendsen, Grigera and Straatsma, J. Phys. Chem. 91, 6269 (1987), with the default beta.
  static Water spce(double cutoff);

  std::string_view name() const override;
  PotentialNeeds needs() const override {
    return {.exclusions = true,
            .rigid_molecules = {{oxygen, hydrogen, oh_distance, hh_distance, exclusion_radius}}};
  }
  // Tabulated Ewald has the formula of analytical Ewald.
  PairTerms terms(const AtomPair& pair) const override;
  long double self_energy(const Atoms& atoms, std::size_t atom, double cutoff) const override;
  double core(std::int32_t a, std::int32_t b) const override { return lj.core(a, b); }
};

// The reference's terms for two unit charges, with the energy of Ewald unshifted.
PairTerms reaction_field_terms(long double r, long double cutoff, long double e);
PairTerms ewald_terms(long double r, long double e, long double beta);

inline constexpr PotentialOption coulomb_option{
    "--coulomb", "METHOD", PotentialOption::Takes::word,
    "rf or ewald, for a potential with charges; also ewald-table for spce, and none for molecules"};
inline constexpr PotentialOption ewald_beta_option{
    "--ewald-beta", "B", PotentialOption::Takes::number, "The Ewald splitting parameter"};

// As in --coulomb, and in the names of kernels.
inline constexpr std::array<std::string_view, 3> coulomb_names{"rf", "ewald", "ewald-table"};
std::string_view name_of(Coulomb coulomb);
// Throws InputError for an unknown name.
Coulomb find_coulomb(std::string_view name);
// Solves erfc(beta cutoff) = 1e-5.
double default_ewald_beta(double cutoff);

}  // namespace forcebench
