#include <cmath>

#include "potentials/lj/lj.hpp"

namespace forcebench {

std::vector<double> LennardJones::plugin_coefficients(std::size_t a, std::size_t b) const {
  // In long double, because of the twelfth power.
  const long double sigma_a = sigma[a];
  const long double mixed_sigma =
      mixing == Mixing::geometric ? std::sqrt(sigma_a * sigma[b]) : (sigma_a + sigma[b]) / 2;
  const long double mixed_epsilon = std::sqrt(static_cast<long double>(epsilon[a]) * epsilon[b]);
  const long double sigma6 = std::pow(mixed_sigma, 6);
  return {static_cast<double>(4 * mixed_epsilon * sigma6 * sigma6),
          static_cast<double>(4 * mixed_epsilon * sigma6), static_cast<double>(mixed_epsilon),
          static_cast<double>(mixed_sigma)};
}

}  // namespace forcebench
