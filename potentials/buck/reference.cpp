#include <cmath>

#include "potentials/buck/buck.hpp"

namespace forcebench {

PairTerms Buckingham::terms(const AtomPair& pair) const {
  const auto [A, rho, C] = pairs(pair.a, pair.b).values;
  const long double r = pair.r;
  const long double repulsion = A * std::exp(-r / rho);
  const long double dispersion = C / ((r * r * r) * (r * r * r));
  // The repulsion is also rounded where it is flat, as if it fell off like 1/r.
  const long double repulsion_slope = std::abs(repulsion) * (1 / rho + 1 / r);
  const long double dispersion_slope = 6 * std::abs(dispersion) / r;
  return {.energy = repulsion - dispersion,
          .force = repulsion / rho - 6 * dispersion / r,
          .energy_slope = static_cast<double>(repulsion_slope + dispersion_slope),
          .force_slope = static_cast<double>(repulsion_slope / rho + 7 * dispersion_slope / r)};
}

}  // namespace forcebench
