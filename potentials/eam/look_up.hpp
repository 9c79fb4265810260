#pragma once

// The splines of distance, for a vector of pairs. Each lane loads the cubics of its own interval.

#include "kernels/simd/records.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
struct EamFunctions {
  using Real = typename S::Real;
  using Reg = typename S::Reg;

  // Each slope is divided by r.
  struct Sloped {
    Reg value, slope;
  };
  Sloped at_i, at_j, pair;

  // `t` is the share of its interval that a lane is at.
  static EamFunctions look_up(const Real* table, const std::uint32_t* table_rows, const Reg& t,
                              const Reg& inverse_r, const Reg& inverse_spacing, bool alloy) {
    const Reg scale = inverse_r * inverse_spacing;
    EamFunctions result;
    result.at_j = result.at_i = cubic(table, table_rows, t, scale);
    if (alloy) result.at_j = cubic(table + 8, table_rows, t, scale);
    Sloped times_r = cubic(table + 4, table_rows, t, scale);
    const Reg phi = times_r.value * inverse_r;
    result.pair = {phi, S::fnma(phi, inverse_r, times_r.slope) * inverse_r};
    return result;
  }

 private:
  static Sloped cubic(const Real* table, const std::uint32_t* table_rows, const Reg& t,
                      const Reg& scale) {
    Reg c[4];
    load_transposed<S>(table, table_rows, c);
    const Reg linear = S::fma(c[3], t, c[2]);
    const Reg quadratic = S::fma(linear, t, c[1]);
    return {S::fma(quadratic, t, c[0]), scale * S::fma(S::fma(c[3], t, linear), t, quadratic)};
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
