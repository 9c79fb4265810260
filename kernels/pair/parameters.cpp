#include "kernels/pair/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>

namespace forcebench {
namespace {

bool all_equal(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end();
}

}  // namespace

std::pair<double, double> lj_scale_and_offset(const LennardJones& lj, std::size_t a,
                                              std::size_t b) {
  // In long double, because the force takes the seventh power of the scale.
  const long double sigma_a = lj.sigma[a];
  const long double sigma = lj.mixing == Mixing::geometric ? std::sqrt(sigma_a * lj.sigma[b])
                                                           : (sigma_a + lj.sigma[b]) / 2;
  const long double sigma6 = std::pow(sigma, 6);
  const long double repulsion =
      48 * std::sqrt(static_cast<long double>(lj.epsilon[a]) * lj.epsilon[b]) * sigma6 * sigma6;
  if (repulsion == 0) return {0, 0};
  const long double scale = std::pow(repulsion, 1.0L / 7);
  return {scale, scale * scale * scale / (2 * sigma6)};
}

PairParameters PairParameters::of(const System& system) {
  const auto& lj = std::get<LennardJones>(system.potential);
  if (!all_equal(lj.epsilon) || !all_equal(lj.sigma)) return as_mixture(system);
  PairParameters result;
  PairConstants& constants = result.constants;
  constants.cutoff_squared = system.cutoff * system.cutoff;
  std::tie(constants.lj_scale, constants.lj_offset) = lj_scale_and_offset(lj, 0, 0);
  return result;
}

PairParameters PairParameters::as_mixture(const System& system) {
  const auto& lj = std::get<LennardJones>(system.potential);
  PairParameters result;
  result.model = PairModel::lj_mixture;
  PairConstants& constants = result.constants;
  constants.cutoff_squared = system.cutoff * system.cutoff;
  const bool geometric = lj.mixing == Mixing::geometric;
  constants.sigma_product = geometric ? 1 : 0;
  constants.sigma_mean = geometric ? 0 : 0.5;
  for (std::size_t type = 0; type < lj.sigma.size(); ++type) {
    result.by_type.push_back({geometric ? std::sqrt(lj.sigma[type]) : lj.sigma[type],
                              std::sqrt(48 * lj.epsilon[type]), 0});
  }
  return result;
}

}  // namespace forcebench
