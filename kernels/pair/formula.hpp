#pragma once

// The vector formula of a pair potential, which the cluster and the Verlet loop both take:
//
//   struct Formula {
//     static constexpr int coefficients = 3;     // For each pair of types.
//     static constexpr bool pair_cutoffs = true;  // An entry then ends in its squared cutoff.
//     template <class S, Reciprocal Method, class Reg = typename S::Reg>
//     static PairTerms<S> terms(const Reg& r2, const typename S::Mask& interacts, const Reg* c,
//                               const FormulaConstants& constants);
//   };
//
// Lanes that do not interact must give zero. Their r2 may be 0, or as large as 3e30.

#include "kernels/pair/formula_constants.hpp"
#include "kernels/simd/reciprocal.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
struct PairTerms {
  typename S::Reg force_over_r;
  typename S::Reg energy;  // The compiler drops its arithmetic where it is not used.
};

// A formula's terms, with the energy shifted if the constants say so.
template <class Formula, class S, Reciprocal Method, class Reg = typename S::Reg>
PairTerms<S> shifted_terms(const Reg& r2, const Reg& cutoff_squared,
                           const typename S::Mask& interacts, const Reg* c,
                           const FormulaConstants& constants) {
  PairTerms<S> terms = Formula::template terms<S, Method>(r2, interacts, c, constants);
  if (constants.shifted) {
    terms.energy =
        terms.energy -
        Formula::template terms<S, Method>(cutoff_squared, interacts, c, constants).energy;
  }
  return terms;
}

template <class Formula>
constexpr int entry_values = Formula::coefficients + (Formula::pair_cutoffs ? 1 : 0);

}  // namespace forcebench::FORCEBENCH_ISA
