#pragma once

#include "kernels/pair/distance.hpp"
#include "kernels/pair/formula.hpp"
#include "kernels/simd/math.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The coefficients are -1 / rho, A and C.
struct BuckinghamFormula {
  static constexpr int coefficients = 3;
  static constexpr bool pair_cutoffs = true;

  template <class S, Reciprocal Method, class Reg = typename S::Reg>
  static PairTerms<S> terms(const Reg& r2, const typename S::Mask& interacts, const Reg* c,
                            const FormulaConstants& /*constants*/) {
    const Distance<S> distance = distance_of<S, Method>(r2, interacts);
    const Reg inverse_r2 = distance.inverse * distance.inverse;
    const Reg inverse_r4 = inverse_r2 * inverse_r2;
    const Reg pull = S::broadcast(6) * c[2] * inverse_r4 * inverse_r4;
    const Reg decay = floored_exp<S>(c[0] * distance.r);
    return {S::fms(S::broadcast(-1) * c[0] * c[1] * distance.inverse, decay, pull),
            S::keep(interacts, S::fms(c[1], decay, c[2] * inverse_r4 * inverse_r2))};
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
