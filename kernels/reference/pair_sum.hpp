#pragma once

#include <functional>

#include "kernels/reference/reference.hpp"

namespace forcebench {

// What one pair is worth, with no regard to the cutoff.
struct PairTerms {
  long double energy = 0;
  long double force = 0;  // -dV/dr: positive if it repels.
  // |dV/dr| and |dF/dr| with no term cancelling.
  double energy_slope = 0;
  double force_slope = 0;
};

using PairFormula = std::function<PairTerms(std::uint32_t i, std::uint32_t j, long double r)>;

// The reference of any pair potential that ends at the system's cutoff.
Reference sum_over_pairs(const System& system, const PairFormula& formula);

}  // namespace forcebench
