#include "kernels/pair/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace forcebench {
namespace {

bool all_equal(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end();
}

}  // namespace

PairParameters PairParameters::of(const System& system) {
  const auto& lj = std::get<LennardJones>(system.potential);
  PairParameters result;
  PairConstants& constants = result.constants;
  constants.cutoff_squared = system.cutoff * system.cutoff;

  if (all_equal(lj.epsilon) && all_equal(lj.sigma)) {
    const double sigma6 = std::pow(lj.sigma[0], 6);
    const double repulsion = 48 * lj.epsilon[0] * sigma6 * sigma6;
    if (repulsion > 0) {
      // In long double: the rounding of 1/7 would otherwise grow with log(repulsion).
      constants.lj_scale =
          static_cast<double>(std::pow(static_cast<long double>(repulsion), 1.0L / 7));
      constants.lj_offset = std::pow(constants.lj_scale, 3) / (2 * sigma6);
    }
    return result;
  }

  result.model = PairModel::lj_mixture;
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
