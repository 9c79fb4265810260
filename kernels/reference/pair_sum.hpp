#pragma once

#include <limits>

#include "kernels/reference/reference.hpp"

namespace forcebench {

struct AtomPair {
  std::int32_t a = 0, b = 0;  // The types.
  long double r = 0;
  double cutoff = 0;
  bool excluded = false;
  std::uint32_t bonds_apart = 0;   // Of an excluded pair of bonded partners.
  long double charge_product = 0;  // Where each atom has its own.

  static AtomPair of(const Atoms& atoms, std::uint32_t i, std::uint32_t j, long double r,
                     double cutoff);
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
  // Where a part of the force ends before the rest.
  virtual std::optional<double> inner_edge() const { return std::nullopt; }
  // Of an atom, wherever it is.
  virtual long double self_energy(const Atoms& /*atoms*/, std::size_t /*atom*/,
                                  double /*cutoff*/) const {
    return 0;
  }
  // Two such atoms repel so hard that no simulation brings them nearer. 0 if that is not known.
  virtual double core(std::int32_t /*a*/, std::int32_t /*b*/) const { return 0; }

  // The terms with the shift.
  PairTerms whole_terms(AtomPair pair) const;
  Reference reference(const System& system) const final;

  bool shifted = false;  // Each pair's energy at its cutoff is taken off.
};

// Says whether the atoms i and j, r apart, are an excluded pair.
void mark_exclusion(const System& system, std::uint32_t i, std::uint32_t j, AtomPair& pair);

}  // namespace forcebench
