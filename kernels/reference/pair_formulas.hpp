#pragma once

#include "kernels/reference/pair_sum.hpp"

namespace forcebench {

// Between the atom types a and b.
PairTerms pair_terms(const LennardJones& lj, std::int32_t a, std::int32_t b, long double r);
// As systems/water.hpp defines it. Tabulated Ewald has the formula of analytical Ewald.
PairTerms pair_terms(const Water& water, std::int32_t a, std::int32_t b, long double r,
                     long double cutoff, bool excluded);
long double self_energy(const Water& water, std::int32_t type, long double cutoff);

}  // namespace forcebench
