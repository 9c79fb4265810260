#include <cmath>

#include "potentials/lj/lj.hpp"

namespace forcebench {

std::vector<double> LennardJones::plugin_coefficients(std::size_t a, std::size_t b) const {
  const auto [mixed_epsilon, mixed_sigma] = epsilon_and_sigma(a, b);
  const long double sigma6 = std::pow(mixed_sigma, 6);
  return {static_cast<double>(4 * mixed_epsilon * sigma6 * sigma6),
          static_cast<double>(4 * mixed_epsilon * sigma6), static_cast<double>(mixed_epsilon),
          static_cast<double>(mixed_sigma)};
}

}  // namespace forcebench
