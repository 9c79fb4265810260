#pragma once

// The plain data that passes between the cluster family's shared code and its per-ISA loops.

#include <cstddef>
#include <cstdint>

#include "kernels/interface/list_kind.hpp"
#include "kernels/interface/totals.hpp"
#include "kernels/storage/far_away.hpp"

namespace forcebench::cluster {

// Atoms are stored in slots, a cluster of n as n x, n y, n z. Forces and per-atom parameters are
// laid out alike, so one offset addresses all three. Unused slots sit at far_away or, with
// exclusions, at this coordinate. Those loops mask only their result, and at far_away the powers of
// 1/r would be subnormal numbers, which are slow; here r^2 overflows and they are zero or NaN.
inline constexpr float out_of_range = 1e30F;

// The most values that a calculator keeps per atom.
inline constexpr int max_atom_parameters = 3;

struct ListShape {
  int m = 1;                  // i-atoms of a tile.
  int n = 1;                  // Atoms of a j-cluster.
  int clusters_per_step = 1;  // j-clusters that the kernel takes at once.
  ListKind kind = ListKind::half;
  int stride = 3;           // Values per slot: 4 where single atoms are loaded as vectors.
  bool boxes_only = false;  // A tile is listed if its bounding boxes are in range.
};

// m and n are powers of two.
static inline std::uint32_t offset_of_slot(std::uint32_t slot, const ListShape& shape) {
  return shape.stride * (slot & ~(shape.n - 1)) + (slot & (shape.n - 1));
}

static inline std::uint32_t slot_of_offset(std::uint32_t offset, const ListShape& shape) {
  const std::uint32_t in_cluster = offset & (shape.n - 1);
  return (shape.stride == 3 ? (offset - in_cluster) / 3 : (offset - in_cluster) / 4) + in_cluster;
}

// m consecutive i-atoms under one periodic shift. The entries' j-clusters and masks follow one
// another in their arrays.
struct Entry {
  std::uint32_t i_offset;
  std::uint32_t shift_offset;
  std::uint32_t masked_steps;  // These come first and take masks.
  std::uint32_t plain_steps;
};

struct ForceView {
  const Entry* entries;
  std::size_t entry_count;
  const std::uint32_t* j_offsets;
  // Bit (i-atom * j-atoms of a step + j-atom) is set if that pair interacts. With exclusions a step
  // has a second mask, in which the bits of excluded pairs are clear.
  const std::uint64_t* masks;
  // By an atom's offset: where, in the parameters, the array for i-atoms of its type starts.
  const std::uint32_t* type_arrays;
  // By a tile's offset: how many of its i-atoms need Lennard-Jones, from the first on.
  const std::uint8_t* lj_rows;
  double cutoff_squared;
  const void* constants;  // The calculator's Constants.
  // In the kernel's precision.
  const void* shifts;  // x, y, z of each; added to the i-atoms.
  const void* positions;
  const void* parameters;
  void* forces;
};

// Adds to the forces. Returns zeros from the force-only form.
using ForceLoop = Totals (*)(const ForceView&);

// The search works in f32 whatever the kernel's precision. Each array can be read a vector past its
// end.
struct GridView {
  const float* position[3];  // By slot.
  const float* low[3];       // Bounding boxes, by cluster.
  const float* high[3];
  float bounds_low[3];  // Of all atoms.
  float bounds_high[3];
  float z_disorder;             // How far an atom can lie below an earlier one of its column.
  std::uint32_t empty_cluster;  // Holds no atom; fills up a step.
};

struct ClusterRange {
  std::uint32_t begin;
  std::uint32_t end;
};

// One column under one shift, and the columns that it may reach.
struct SearchJob {
  std::uint32_t first_slot;
  std::uint32_t atom_count;
  std::uint32_t shift_index;  // 0 is no shift.
  float shift[3];
  float radius;
  ClusterRange*
      columns;  // The search moves `begin` up as it climbs. Without a shift, the own one is first.
  std::size_t column_count;
  // Scratch, each with room for all clusters of the columns and a vector more.
  std::uint32_t* candidates;
  std::uint32_t* reached_by;
};

// Where the search appends to the list.
struct ListCursor {
  Entry* entries;
  std::uint32_t* j_offsets;
  std::uint64_t* masks;
};

// Writes the list without the plain j-clusters that have no pair within the radius, and without
// masks. Returns its end.
using PruneLoop = ListCursor (*)(const ForceView&, double radius, std::uint32_t empty_offset,
                                 ListCursor);

struct ListPart;
// Returns the part's end, with room for this many more entries of this many j-clusters each.
ListCursor open_for_append(ListPart& part, std::size_t entries, std::size_t clusters_each);
void close_after_append(ListPart& part, const ListCursor& end);

using ColumnSearch = void (*)(const GridView&, const ListShape&, const SearchJob&, ListPart&);

struct IsaSearch {
  ColumnSearch run;
  int most_i_atoms;  // Of a tile: the lanes of an f32 vector.
};

}  // namespace forcebench::cluster
