#pragma once

#include "kernels/pair/distance.hpp"
#include "kernels/pair/formula.hpp"
#include "kernels/simd/math.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The coefficients are -alpha, alpha r0 and D0. One exponential serves both terms.
struct MorseFormula {
  static constexpr int coefficients = 3;
  static constexpr bool pair_cutoffs = true;

  template <class S, Reciprocal Method, class Reg = typename S::Reg>
  static PairTerms<S> terms(const Reg& r2, const typename S::Mask& interacts, const Reg* c,
                            const FormulaConstants& /*constants*/) {
    const Distance<S> distance = distance_of<S, Method>(r2, interacts);
    const Reg decay = S::keep(interacts, floored_exp<S>(S::fma(c[0], distance.r, c[1])));
    const Reg excess = S::fms(decay, decay, decay);
    return {S::broadcast(-2) * c[0] * c[2] * distance.inverse * excess, c[2] * (excess - decay)};
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
