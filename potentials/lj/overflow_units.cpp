#include "potentials/lj/overflow_units.hpp"

#include <cmath>
#include <limits>

#include "systems/core/limits.hpp"

namespace forcebench {

std::optional<OverflowUnits> OverflowUnits::of(const LjConstants& plain, double cutoff,
                                               Precision precision) {
  const int top = precision == Precision::f64 ? std::numeric_limits<double>::max_exponent
                                              : std::numeric_limits<float>::max_exponent;
  const double minimum = std::sqrt(plain.scale / std::cbrt(plain.offset));
  const double reach = cutoff / minimum;  // NaN if nothing interacts.
  if (!(reach >= 0.5 && reach <= 40) || max_length / cutoff > std::ldexp(1.0, top / 2 - 3))
    return std::nullopt;

  // At the potential's minimum q = scale / r^2 becomes about 2^-11 in f32, whatever the system's
  // units. Forces are then finite down to sigma / 1000, and normal out to the longest reach.
  OverflowUnits result;
  result.units.per_length = std::ldexp(1 / cutoff, top / 2);
  result.constants.scale = std::ldexp(1.0, top - top * 11 / 128 - std::ilogb(reach * reach));

  // In long double, for its range and because the force takes the seventh power.
  const long double per_length = result.units.per_length;
  const long double scale = result.constants.scale / (per_length * per_length);
  const long double q_ratio = scale / plain.scale;
  result.constants.offset = static_cast<double>(plain.offset * std::pow(q_ratio, 3));
  result.units.force = static_cast<double>(1 / (std::pow(q_ratio, 7) * per_length));
  result.units.energy = static_cast<double>(scale / std::pow(q_ratio, 7));
  if (!std::isnormal(result.units.force) || !std::isnormal(result.units.energy))
    return std::nullopt;
  return result;
}

}  // namespace forcebench
