#pragma once

// The plain data that passes between the EAM family's shared code and its per-ISA loops.

#include "kernels/cluster/views.hpp"
#include "kernels/verlet/views.hpp"

namespace forcebench::eam {

// The splines of distance. Each ordered pair of elements (i, j) has a row for each interval, with
// four coefficients each of: the density at i, r * phi and, in an alloy, the density at j.
struct TableShape {
  std::uint32_t element_count = 1;
  std::uint32_t row_values = 8;
  std::uint32_t zero_row = 0;  // A pair's last, for lanes outside the cutoff.
  double inverse_spacing = 0;
  double cutoff_squared = 0;
};

// An atom has four values: x, y, z and, for the second pass, the slope F' of its embedding energy.
struct ForceView {
  // One of these two lists. Rows are padded to whole vectors.
  verlet::ListView rows;
  std::uint32_t dummy_offset;
  cluster::ForceView tiles;

  TableShape shape;
  const std::uint32_t* elements;  // In an alloy, by offset: where that element's rows start.
  // In the kernel's precision.
  const void* table;
  const void* positions;
  void* forces;
  // What `reuse` passes from the first loop to the second: each row's vectors inside the cutoff.
  std::uint32_t* kept_steps;
  std::uint32_t* kept_offsets;
  void* kept_slopes;
};

struct LoopResult {
  Totals totals;
  std::uint64_t steps;  // Vectors that took a look-up.
};

// The first pass adds each atom's density to the x of its force, and returns the pair energy. The
// second adds the forces, and returns the virial.
using Pass = LoopResult (*)(const ForceView&);

}  // namespace forcebench::eam
