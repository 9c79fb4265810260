#include "kernels/reference/pair_formulas.hpp"

#include <numbers>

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

PairTerms pair_terms(const LennardJones& lj, std::int32_t a, std::int32_t b, long double r) {
  long double epsilon = lj.epsilon[a];
  long double sigma = lj.sigma[a];
  if (a != b) {
    epsilon = std::sqrt(epsilon * lj.epsilon[b]);
    sigma =
        lj.mixing == Mixing::geometric ? std::sqrt(sigma * lj.sigma[b]) : (sigma + lj.sigma[b]) / 2;
  }
  const long double inverse_r = 1 / r;
  const long double s = sigma * inverse_r;
  const long double s6 = (s * s * s) * (s * s * s);
  const long double repulsion = 4 * epsilon * s6 * s6;
  const long double attraction = 4 * epsilon * s6;
  return {.energy = repulsion - attraction,
          .force = (12 * repulsion - 6 * attraction) * inverse_r,
          .energy_slope = static_cast<double>((12 * repulsion + 6 * attraction) * inverse_r),
          .force_slope = static_cast<double>((12 * 13 * repulsion + 6 * 7 * attraction) *
                                             inverse_r * inverse_r)};
}

PairTerms pair_terms(const Water& water, std::int32_t a, std::int32_t b, long double r,
                     long double cutoff, bool excluded) {
  PairTerms sum;
  if (!excluded) {
    sum = pair_terms(water.lj, a, b, r);
    sum.energy -= pair_terms(water.lj, a, b, cutoff).energy;
  }
  const long double e = excluded ? 0 : 1;
  const PairTerms unit = water.coulomb == Coulomb::reaction_field
                             ? reaction_field(r, cutoff, e)
                             : ewald(r, cutoff, e, water.ewald_beta);
  const long double qq =
      static_cast<long double>(water.electric_constant) * water.charge[a] * water.charge[b];
  sum.energy += qq * unit.energy;
  sum.force += qq * unit.force;
  sum.energy_slope += static_cast<double>(std::abs(qq)) * unit.energy_slope;
  sum.force_slope += static_cast<double>(std::abs(qq)) * unit.force_slope;
  return sum;
}

long double self_energy(const Water& water, std::int32_t type, long double cutoff) {
  const long double unit = water.coulomb == Coulomb::reaction_field
                               ? -3 / (4 * cutoff)
                               : -water.ewald_beta * inverse_sqrt_pi;
  return unit * water.electric_constant * water.charge[type] * water.charge[type];
}

}  // namespace forcebench
