#pragma once

// The plain data of three-body loops, which work on the bonds in a full list.

#include "kernels/verlet/views.hpp"

namespace forcebench::verlet {

struct BondView {
  ListView list;  // Full, of stride 4, and padded to whole vectors.
  std::uint32_t dummy_offset;
  // In the kernel's precision. A position's fourth value is a multiple of its element.
  const void* positions;
  void* forces;
  // Scratch: as long as the list, and for the bonds of its longest row.
  std::uint32_t* kept;
  void* bonds;
};

// Lanes evaluated, and those that had work.
struct LaneCount {
  std::uint64_t all = 0;
  std::uint64_t active = 0;
};

struct BondResult {
  Totals totals;
  LaneCount bonds;  // Ordered pairs (i, j).
  LaneCount terms;  // Ordered triplets (i, j, k).
};

struct BondFlops {
  double per_bond;
  double per_term;
};

}  // namespace forcebench::verlet
