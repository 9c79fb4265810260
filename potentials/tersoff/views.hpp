#pragma once

// The plain data that passes between the Tersoff family's shared code and its per-ISA loops.

#include "kernels/verlet/bond_views.hpp"
#include "potentials/tersoff/entry.hpp"

namespace forcebench::tersoff {

struct Constants {
  std::uint32_t element_count = 1;
  double reach = 0;        // The largest cutoff.
  bool stretches = false;  // Some lambda3 is not 0.
  // As in Tersoff's own rule for mixing, the parameters of an angle are those of its central atom,
  // and the cutoff of a bond does not depend on a third atom.
  bool regular = true;
  bool mutual = true;  // The repulsion of a pair is the same from both ends.
};

struct ForceView : verlet::BondView {
  Constants constants;
  // In the kernel's precision. A position's fourth value is its element * tersoff_entry_values.
  const void* entries;
  const void* reach_squared;  // By pair of elements: the largest cutoff that the bond can have.
  const std::int64_t* ids;    // By slot; only where the repulsion is not mutual.
};

// Adds to the forces, those of ghosts included. Energy and virial cost too little to leave out.
using ForceLoop = verlet::BondResult (*)(const ForceView&);

}  // namespace forcebench::tersoff
