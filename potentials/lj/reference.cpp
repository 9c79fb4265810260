#include <cmath>

#include "potentials/lj/lj.hpp"

namespace forcebench {

PairTerms LennardJones::terms(const AtomPair& pair) const {
  long double depth = epsilon[pair.a];
  long double diameter = sigma[pair.a];
  if (!follows_rule()) {
    depth = pairs(pair.a, pair.b).values.epsilon;
    diameter = pairs(pair.a, pair.b).values.sigma;
  } else if (pair.a != pair.b) {
    depth = std::sqrt(depth * epsilon[pair.b]);
    diameter = mixing == Mixing::geometric ? std::sqrt(diameter * sigma[pair.b])
                                           : (diameter + sigma[pair.b]) / 2;
  }
  const long double inverse_r = 1 / pair.r;
  const long double s = diameter * inverse_r;
  const long double s6 = (s * s * s) * (s * s * s);
  const long double repulsion = 4 * depth * s6 * s6;
  const long double attraction = 4 * depth * s6;
  return {.energy = repulsion - attraction,
          .force = (12 * repulsion - 6 * attraction) * inverse_r,
          .energy_slope = static_cast<double>((12 * repulsion + 6 * attraction) * inverse_r),
          .force_slope = static_cast<double>((12 * 13 * repulsion + 6 * 7 * attraction) *
                                             inverse_r * inverse_r)};
}

}  // namespace forcebench
