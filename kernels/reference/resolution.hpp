#pragma once

#include "kernels/interface/precision.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

// How far a right kernel can misjudge the distance of a pair; docs/checking.md derives it.
struct Resolution {
  // Past this share of a pair's length, the bound would pass any force at all.
  static constexpr double coarsest_share = 0.01;

  double rounding = 0;
  // The coordinates are so large that rounding can do more than the check will allow.
  bool capped = false;
  // No interacting pair is longer, so a relative error in a distance is at most this long.
  double longest_pair = 0;

  // For a shared system, all ranks call it together.
  static Resolution of(const System& system, Precision precision);
};

}  // namespace forcebench
