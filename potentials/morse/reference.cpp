#include <cmath>

#include "potentials/morse/morse.hpp"

namespace forcebench {

PairTerms Morse::terms(const AtomPair& pair) const {
  const auto [D0, alpha, r0] = pairs(pair.a, pair.b).values;
  const long double repulsion = D0 * std::exp(-2 * alpha * (pair.r - r0));
  const long double attraction = 2 * D0 * std::exp(-alpha * (pair.r - r0));
  // A term is also rounded where it is flat, as if it fell off like 1/r.
  const long double steep = 2 * alpha + 1 / pair.r, gentle = alpha + 1 / pair.r;
  return {.energy = repulsion - attraction,
          .force = alpha * (2 * repulsion - attraction),
          .energy_slope = static_cast<double>(std::abs(steep * repulsion + gentle * attraction)),
          .force_slope =
              static_cast<double>(alpha * std::abs(2 * steep * repulsion + gentle * attraction))};
}

}  // namespace forcebench
