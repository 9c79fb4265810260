#pragma once

#include <limits>

#include "kernels/reference/reference.hpp"

namespace forcebench {

struct AtomPair {
  std::int32_t a = 0, b = 0;  // The types.
  long double r = 0;
  double cutoff = 0;
  bool excluded = false;
};

// What one pair is worth, also a little past its cutoff.
struct PairTerms {
  long double energy = 0;
  long double force = 0;  // -dV/dr: positive if it repels.
  // |dV/dr| and |dF/dr| with no term cancelling.
  double energy_slope = 0;
  double force_slope = 0;
};

// A potential that is a sum over pairs. Its terms give it a reference, stubs and a drift bound.
class PairPotential : public ReferenceFormula {
 public:
  virtual PairTerms terms(const AtomPair& pair) const = 0;
  // Where two types end before the system's cutoff.
  virtual double own_cutoff(std::int32_t /*a*/, std::int32_t /*b*/) const {
    return std::numeric_limits<double>::infinity();
  }
  // Of each atom of this type, wherever it is.
  virtual long double self_energy(std::int32_t /*type*/, double /*cutoff*/) const { return 0; }

  Reference reference(const System& system) const final;
};

}  // namespace forcebench
