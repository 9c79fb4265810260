#pragma once

#include "kernels/interface/reciprocal_method.hpp"
#include "kernels/simd/simd.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
constexpr int full_bits = Scalar<typename S::Real>::estimate_bits;

// The relative error of quotient() beyond rounding.
template <class S>
constexpr double approximation_error(Reciprocal method) {
  return method == Reciprocal::approx ? 1.0 / static_cast<double>(1ULL << S::estimate_bits) : 0;
}

// a / b where the mask is on and 0 elsewhere, whatever b is there. For b from 1e-37 to 1e37;
// `exact` is within 3 units in the last place.
template <class S, Reciprocal Method, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg quotient(const Reg& a, const Reg& b, const typename S::Mask& mask) {
  if constexpr (Method == Reciprocal::divide) {
    return S::keep(mask, a / b);
  } else {
    const Reg estimate = S::reciprocal_estimate(b);
    Reg result = a * estimate;
    if constexpr (Method == Reciprocal::exact && S::estimate_bits < full_bits<S>) {
      // With e = 1 - b * estimate, 1/b = estimate (1 + e)(1 + e^2)(1 + e^4)...
      Reg error = S::fnma(b, estimate, S::broadcast(1));
      for (int bits = S::estimate_bits; bits < full_bits<S>; bits *= 2) {
        result = S::fma(result, error, result);
        error = error * error;
      }
    }
    return S::keep(mask, result);
  }
}

// The faster exact method of inverse_sqrt(). Before AVX-512, x86 has only the 11-bit estimate of
// f32.
template <class S>
constexpr Reciprocal quickest_root = sizeof(typename S::Real) == 8 && S::estimate_bits == 11
                                         ? Reciprocal::divide
                                         : Reciprocal::exact;

// 1 / sqrt(a), on the same terms as quotient().
template <class S, Reciprocal Method, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg inverse_sqrt(const Reg& a, const typename S::Mask& mask) {
  if constexpr (Method == Reciprocal::divide) {
    return S::keep(mask, S::broadcast(1) / S::sqrt(a));
  } else {
    Reg result = S::inverse_sqrt_estimate(a);
    if constexpr (Method == Reciprocal::exact) {
      // Newton's iteration.
      for (int bits = S::estimate_bits; bits < full_bits<S>; bits *= 2) {
        const Reg error = S::fnma(a * result, result, S::broadcast(1));
        result = S::fma(S::broadcast(0.5) * result, error, result);
      }
    }
    return S::keep(mask, result);
  }
}

}  // namespace forcebench::FORCEBENCH_ISA
