#pragma once

#include <cstdint>
#include <vector>

#include "kernels/interface/totals.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

// A pair so near the cutoff that rounding may put it on either side, and what it is worth.
struct EdgePair {
  std::uint32_t i = 0;
  std::uint32_t j = 0;
  double gap = 0;    // |r - cutoff|
  double force = 0;  // Magnitudes, all three.
  double energy = 0;
  double virial = 0;
};

// What a sum notes of the pairs that it meets.
struct PairTally {
  std::uint64_t ends = 0;  // Two for each pair inside the cutoff.
  std::vector<EdgePair> on_edge;
};

// Forces by the plain formula in extended precision, and how far rounding can move them.
struct Reference {
  std::vector<Vec3> force;
  Totals totals;
  std::uint64_t useful_pairs = 0;  // Distinct pairs inside the cutoff.

  // The mean distance to an atom's nearest neighbour, over the atoms that have one in range.
  double neighbour_distance = 0;

  // Both stiffnesses count every edge pair, inside the cutoff or not.
  // By atom: the root of the sum of squares, over its pairs, of |dF/dr| with no term cancelling.
  std::vector<double> stiffness;
  // The same for the totals: the plain sum over pairs of |d/dr|, with no term cancelling.
  Totals totals_stiffness;
  std::vector<EdgePair> edge_pairs;  // All that f32 coordinates cannot decide; each once.
};

// A potential's plain formula. It shares no arithmetic with the kernels.
class ReferenceFormula : public Potential {
 public:
  virtual Reference reference(const System& system) const = 0;
};

// With a halo: the forces on the own atoms, and their share of the totals. An edge pair may then
// name a copy.
inline Reference compute_reference(const System& system) {
  return system.potential.as<ReferenceFormula>().reference(system);
}

}  // namespace forcebench
