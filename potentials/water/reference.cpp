#include <numbers>
#include "potentials/water/water.hpp"

namespace forcebench {
namespace {

constexpr long double inverse_sqrt_pi = std::numbers::inv_sqrtpi_v<long double>;

// These two are for unit charges; e is 0 for an excluded pair and 1 otherwise.
PairTerms reaction_field(long double r, long double cutoff, long double e) {
  const long double field = 1 / (cutoff * cutoff * cutoff);
  return {.energy = e / r + field * r * r / 2 - 3 / (2 * cutoff),
          .force = e / (r * r) - field * r,
          .energy_slope = static_cast<double>(e / (r * r) + field * r),
          .force_slope = static_cast<double>(2 * e / (r * r * r) + field)};
}

PairTerms ewald(long double r, long double cutoff, long double e, long double beta) {
  const long double erf = std::erf(beta * r);
  const long double gauss = 2 * beta * inverse_sqrt_pi * std::exp(-beta * beta * r * r);
  const long double slope = (e + erf) / (r * r) + gauss / r;
  return {.energy = (e - erf) / r - e * std::erfc(beta * cutoff) / cutoff,
          .force = (e - erf) / (r * r) + gauss / r,
          .energy_slope = static_cast<double>(slope),
          .force_slope = static_cast<double>(2 * slope / r + 2 * beta * beta * gauss)};
}

}  // namespace

PairTerms Water::terms(const AtomPair& pair) const {
  const auto [a, b, r, cutoff, excluded] = pair;
  PairTerms sum;
  if (!excluded) {
    sum = lj.terms(pair);
    sum.energy -= lj.terms({a, b, cutoff, cutoff}).energy;
  }
  const long double e = excluded ? 0 : 1;
  const PairTerms unit = coulomb == Coulomb::reaction_field ? reaction_field(r, cutoff, e)
                                                            : ewald(r, cutoff, e, ewald_beta);
  const long double qq = static_cast<long double>(electric_constant) * charge[a] * charge[b];
  sum.energy += qq * unit.energy;
  sum.force += qq * unit.force;
  sum.energy_slope += static_cast<double>(std::abs(qq)) * unit.energy_slope;
  sum.force_slope += static_cast<double>(std::abs(qq)) * unit.force_slope;
  return sum;
}

long double Water::self_energy(std::int32_t type, double cutoff) const {
  const long double unit =
      coulomb == Coulomb::reaction_field ? -3 / (4.0L * cutoff) : -ewald_beta * inverse_sqrt_pi;
  return unit * electric_constant * charge[type] * charge[type];
}

}  // namespace forcebench
