#pragma once

#include "kernels/reciprocal_method.hpp"
#include "kernels/simd/simd.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The relative error of quotient() beyond rounding.
template <class S>
constexpr double approximation_error(Reciprocal method) {
  return method == Reciprocal::approx ? 1.0 / static_cast<double>(1ULL << S::estimate_bits) : 0;
}

// a / b where the mask is on and 0 elsewhere, whatever b is there. For b from 1e-37 to 1e37;
// `exact` is within 3 units in the last place.
template <class S, Reciprocal Method, class Reg = typename S::Reg>
Reg quotient(const Reg& a, const Reg& b, const typename S::Mask& mask) {
  if constexpr (Method == Reciprocal::divide) {
    return S::keep(mask, a / b);
  } else {
    constexpr int wanted_bits = sizeof(typename S::Real) == 4 ? 22 : 51;
    const Reg estimate = S::reciprocal_estimate(b);
    Reg result = a * estimate;
    if constexpr (Method == Reciprocal::exact && S::estimate_bits < wanted_bits) {
      // With e = 1 - b * estimate, 1/b = estimate (1 + e)(1 + e^2)(1 + e^4)...
      Reg error = S::fnma(b, estimate, S::broadcast(1));
      for (int bits = S::estimate_bits; bits < wanted_bits; bits *= 2) {
        result = S::fma(result, error, result);
        error = error * error;
      }
    }
    return S::keep(mask, result);
  }
}

}  // namespace forcebench::FORCEBENCH_ISA
