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

// `batch:1` takes this many rows at once, which leaves room in L1 for the table.
static constexpr std::size_t batch_rows(std::size_t real_bytes) { return 64 / real_bytes; }
// Its loops over one row go on to a multiple of this many kept pairs, or twice as many listed ones.
inline constexpr std::size_t batch_overrun = 32;

// What the stages of a batch hand to each other.
struct BatchScratch {
  std::size_t length;  // In pairs: the longest batch, and the overrun.
  // By vector of the list.
  std::uint32_t* i_offsets;
  std::uint32_t* marks;  // The lanes inside the cutoff, and then the pairs kept before it.
  // By pair.
  std::uint32_t* radii;  // PackedReals: r^2, and then 1/r.
  std::uint32_t* table_rows;
  void* densities;  // At i and, `length` further on, at j.
};

// An atom has four values: x, y, z and, for the second pass, the slope F' of its embedding energy.
struct ForceView {
  // One of these two lists. Rows are padded to whole vectors, and follow each other with no gap.
  verlet::ListView rows;
  std::uint32_t dummy_offset;
  cluster::ForceView tiles;

  TableShape shape;
  const std::uint32_t* elements;  // In an alloy, by offset: where that element's rows start.
  // In the kernel's precision.
  const void* table;
  const void* positions;
  void* forces;
  // What `reuse` passes from the first loop to the second: each row's pairs inside the cutoff.
  std::uint32_t* kept_lengths = nullptr;
  std::uint32_t* kept_offsets = nullptr;
  void* kept_slopes = nullptr;
  std::size_t slope_plane = 0;  // With `batch`, from one of a pair's slopes to the next.
  BatchScratch batch{};
};

struct LoopResult {
  Totals totals;
  std::uint64_t steps;  // Vectors that took a look-up.
};

// The first pass adds each atom's density to the x of its force, and returns the pair energy. The
// second adds the forces, and returns the virial.
using Pass = LoopResult (*)(const ForceView&);

}  // namespace forcebench::eam
