#pragma once

#include "kernels/cluster/views.hpp"
#include "kernels/interface/precision.hpp"
#include "kernels/interface/reciprocal_method.hpp"

namespace forcebench::cluster {

// What a register holds.
enum class Packing {
  none,          // One i-atom against a j-cluster as wide as the register.
  two_rows,      // 2xNN: two i-atoms against two copies of a j-cluster half as wide.
  two_clusters,  // 1xNN: one i-atom against two j-clusters half as wide.
  gather,        // 1x1: one i-atom against single j-atoms, each loaded on its own.
};

// The template arguments of a force loop.
struct Tile {
  int m = 1;
  Packing packing = Packing::none;
  ListKind list = ListKind::half;
  Reciprocal reciprocal = Reciprocal::exact;
  bool swp = false;  // Software pipelining; for one row.
  // These two matter only with exclusions.
  bool skips_lj = true;      // For i-atoms that have none.
  bool sorted_masks = true;  // Else every step takes masks.
};

// A row of a potential's table.
struct Variant {
  Tile tile;
  bool mixes_by_rule = false;  // With exclusions; else coefficients are looked up by pair.
  bool always_totals = false;
  bool boxes_only = false;  // The search does not test atoms.
  bool dual_list = false;
  bool overflows = false;  // LJ of one type is cut off by OverflowUnits; for one row and one list.
  int preference = 0;
};

// Of one pair in the form that a benchmark times.
using FlopCount = int (*)(const void* constants, bool with_lj);

struct ForceLoops {
  ForceLoop forces;
  ForceLoop forces_and_totals;
  FlopCount flops;
};

struct CompiledVariant {
  Variant variant;
  Precision precision;
  ListShape shape;
  double approximation_error;
  ForceLoops loops[3];  // TileSetup::model picks one. A potential need not have the last.
  PruneLoop prune;      // Only with a dual list.
};

// Constant data, so that reading it runs no code of its ISA.
struct VariantTable {
  const CompiledVariant* rows;
  std::size_t row_count;
};

}  // namespace forcebench::cluster
