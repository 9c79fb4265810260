#include <numbers>
#include "potentials/water/water.hpp"

namespace forcebench {
namespace {

constexpr long double inverse_sqrt_pi = std::numbers::inv_sqrtpi_v<long double>;

}  // namespace

PairTerms reaction_field_terms(long double r, long double cutoff, long double e) {
  const long double field = 1 / (cutoff * cutoff * cutoff);
  return {.energy = e / r + field * r * r / 2 - 3 / (2 * cutoff),
          .force = e / (r * r) - field * r,
          .energy_slope = static_cast<double>(e / (r * r) + field * r),
          .force_slope = static_cast<double>(2 * e / (r * r * r) + field)};
}

PairTerms ewald_terms(long double r, long double e, long double beta) {
  const long double erf = std::erf(beta * r);
  const long double gauss = 2 * beta * inverse_sqrt_pi * std::exp(-beta * beta * r * r);
  const long double slope = (e + erf) / (r * r) + gauss / r;
  return {.energy = (e - erf) / r,
          .force = (e - erf) / (r * r) + gauss / r,
          .energy_slope = static_cast<double>(slope),
          .force_slope = static_cast<double>(2 * slope / r + 2 * beta * beta * gauss)};
}

PairTerms Water::terms(const AtomPair& pair) const {
  const auto [a, b, r, cutoff, excluded, bonds_apart, charge_product] = pair;
  PairTerms sum;
  if (!excluded) {
    sum = lj.terms(pair);
    sum.energy -= lj.terms({a, b, cutoff, cutoff}).energy;
  }
  const long double e = excluded ? 0 : 1;
  const bool is_ewald = coulomb != Coulomb::reaction_field;
  PairTerms unit = is_ewald ? ewald_terms(r, e, ewald_beta) : reaction_field_terms(r, cutoff, e);
  if (is_ewald)
    unit.energy -= e * std::erfc(static_cast<long double>(ewald_beta) * cutoff) / cutoff;
  const long double qq = static_cast<long double>(electric_constant) * charge[a] * charge[b];
  sum.energy += qq * unit.energy;
  sum.force += qq * unit.force;
  sum.energy_slope += static_cast<double>(std::abs(qq)) * unit.energy_slope;
  sum.force_slope += static_cast<double>(std::abs(qq)) * unit.force_slope;
  return sum;
}

long double Water::self_energy(const Atoms& atoms, std::size_t atom, double cutoff) const {
  const std::int32_t type = atoms.type[atom];
  const long double unit =
      coulomb == Coulomb::reaction_field ? -3 / (4.0L * cutoff) : -ewald_beta * inverse_sqrt_pi;
  return unit * electric_constant * charge[type] * charge[type];
}

}  // namespace forcebench
