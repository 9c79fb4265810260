#pragma once

#include "potentials/water/constants.hpp"

namespace forcebench {

// What the calculators with charges take from a system, apart from their per-atom values.
struct MolecularConstants {
  CoulombConstants coulomb;
  double coulomb_cutoff_squared = 0;
  double lj_cutoff_squared = 0;
  double w6_at_cutoff = 0;  // 0 unless the energy is shifted.
  // The switch's u is the lesser of 1 and intercept - slope r^2.
  double switch_intercept = 1;
  double switch_slope = 0;
};

// How Lennard-Jones and Coulomb end. Each is a model of the cluster loop.
enum class Ends { together, switched_together, anyhow };

}  // namespace forcebench
