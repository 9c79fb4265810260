#pragma once

#include "kernels/simd/reciprocal.hpp"

namespace forcebench::FORCEBENCH_ISA {

// In lanes that do not interact, the inverse is 0 and r is any finite number of 0 or more.
template <class S>
struct Distance {
  typename S::Reg r, inverse;
};

template <class S, Reciprocal Method>
Distance<S> distance_of(const typename S::Reg& r2, const typename S::Mask& interacts) {
  if constexpr (Method == Reciprocal::divide) {
    // What needs only r then does not wait for the division.
    const auto r = S::sqrt(r2);
    return {r, quotient<S, Method>(S::broadcast(1), r, interacts)};
  } else {
    const auto inverse = inverse_sqrt<S, Method>(r2, interacts);
    return {r2 * inverse, inverse};
  }
}

}  // namespace forcebench::FORCEBENCH_ISA
