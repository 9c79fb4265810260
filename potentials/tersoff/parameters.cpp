#include "potentials/tersoff/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

namespace forcebench::tersoff {
namespace {

// Files fill unused fields with zeros, which must not turn into NaN.
void append_entry(const Tersoff::Entry& e, std::vector<double>& values) {
  constexpr double step_rate = 1e20;
  const bool has_height = e.c * e.gamma != 0;
  const double n = e.n > 0 && e.B != 0 ? e.n : 1;
  const TersoffRange<double> range{e.cutoff(), e.D > 0 ? std::numbers::pi / 4 / e.D : step_rate,
                                   e.m == 1 ? e.lambda3 : 0, e.m == 3 ? std::pow(e.lambda3, 3) : 0};
  const TersoffAngle<double> angle{e.gamma, has_height ? e.gamma * e.c * e.c / (e.d * e.d) : 0,
                                   has_height ? e.d * e.d : 1, e.h};
  const TersoffRadial<double> radial{e.A / 2, -e.lambda1, e.B / 2, -e.lambda2};
  const TersoffOrder<double> order{e.beta, n, -0.5 / n,
                                   std::max(std::exp(-50 / n), 2 * least_tersoff_load)};
  const auto append = [&](const auto& record) {
    const auto& [a, b, c, d] = record;
    values.insert(values.end(), {a, b, c, d});
  };
  append(range);
  append(angle);
  append(radial);
  append(order);
}

auto angular_fields(const Tersoff::Entry& e) {
  return std::tuple(e.gamma, e.c, e.d, e.h, e.lambda3, e.m);
}

auto repulsive_fields(const Tersoff::Entry& e) { return std::tuple(e.A, e.lambda1, e.R, e.D); }

}  // namespace

Parameters Parameters::of(const Tersoff& tersoff) {
  const std::size_t count = tersoff.element_count;
  Parameters result;
  Constants& constants = result.constants;
  constants.element_count = count;
  result.reach_squared.assign(count * count, 0);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      for (std::size_t k = 0; k < count; ++k) {
        const Tersoff::Entry& entry = tersoff.entry(i, j, k);
        const Tersoff::Entry& bond = tersoff.entry(i, k, k);
        append_entry(entry, result.entries);
        constants.reach = std::max(constants.reach, entry.cutoff());
        constants.stretches |= entry.lambda3 != 0;
        constants.regular &= entry.R == bond.R && entry.D == bond.D &&
                             angular_fields(entry) == angular_fields(tersoff.entry(i, i, i));
        constants.mutual &= repulsive_fields(bond) == repulsive_fields(tersoff.entry(k, i, i));
        double& reach = result.reach_squared[i * count + k];
        reach = std::max(reach, entry.cutoff() * entry.cutoff());
      }
    }
  }
  return result;
}

}  // namespace forcebench::tersoff
