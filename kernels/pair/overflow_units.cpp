#include "kernels/pair/overflow_units.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace forcebench {

OverflowUnits OverflowUnits::of(const PairConstants& plain, Precision precision) {
  const int top = precision == Precision::f64 ? std::numeric_limits<double>::max_exponent
                                              : std::numeric_limits<float>::max_exponent;
  OverflowUnits result;
  result.units.per_length = std::ldexp(1 / std::sqrt(plain.cutoff_squared), top / 2);
  result.constants.cutoff_squared = std::numeric_limits<double>::infinity();
  if (plain.lj_scale == 0) return result;

  // At the potential's minimum q = lj_scale / r^2 becomes about 2^-11 in f32, whatever the system's
  // units. Energies then stay finite down to sigma / 100, and forces normal out to 50 sigma.
  const double minimum_squared = plain.lj_scale / std::cbrt(plain.lj_offset);
  const int reach = std::max(0, std::ilogb(plain.cutoff_squared / minimum_squared));
  result.constants.lj_scale = std::ldexp(1.0, top - top * 11 / 128 - reach);

  // In long double, for its range and because the force takes the seventh power.
  const long double per_length = result.units.per_length;
  const long double q_ratio =
      result.constants.lj_scale / (plain.lj_scale * per_length * per_length);
  result.constants.lj_offset = static_cast<double>(plain.lj_offset * std::pow(q_ratio, 3));
  result.units.force = static_cast<double>(1 / (std::pow(q_ratio, 7) * per_length));
  return result;
}

}  // namespace forcebench
