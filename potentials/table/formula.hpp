#pragma once

#include "kernels/pair/formula.hpp"
#include "kernels/simd/table.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The first two coefficients turn r^2 into a row of the pair's grid and a share of its step. The
// third is where that grid's rows start.
struct TableFormula {
  static constexpr int coefficients = 3;
  static constexpr bool pair_cutoffs = true;

  template <class S, Reciprocal /*Method*/, class Reg = typename S::Reg>
  static PairTerms<S> terms(const Reg& r2, const typename S::Mask& interacts, const Reg* c,
                            const FormulaConstants& constants) {
    // Idle lanes all read row 0, which stays in the cache.
    const Reg place = S::keep(interacts, S::max(S::fma(r2, c[0], c[1]), S::broadcast(0)));
    std::uint32_t offsets[S::width];
    const Reg row = store_whole_parts<S>(offsets, place);
    store_whole_parts<S>(offsets, S::fma(row, S::broadcast(4), c[2]));
    const Reg t = place - row;
    const auto look_up = [&](const void* rows) {
      Reg cubic[4];
      load_transposed<S>(static_cast<const typename S::Real*>(rows), offsets, cubic);
      return S::keep(interacts,
                     S::fma(S::fma(cubic[3], t, cubic[2]), t * t, S::fma(cubic[1], t, cubic[0])));
    };
    return {look_up(constants.force_rows), look_up(constants.energy_rows)};
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
