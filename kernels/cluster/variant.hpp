#pragma once

#include "kernels/cluster/views.hpp"
#include "kernels/precision.hpp"
#include "kernels/reciprocal_method.hpp"

namespace forcebench::cluster {

// What a register holds.
enum class Packing {
  none,          // One i-atom against a j-cluster as wide as the register.
  two_rows,      // 2xNN: two i-atoms against two copies of a j-cluster half as wide.
  two_clusters,  // 1xNN: one i-atom against two j-clusters half as wide.
};

// The template arguments of a force loop.
struct Tile {
  int m = 1;
  Packing packing = Packing::none;
  ListKind list = ListKind::half;
  Reciprocal reciprocal = Reciprocal::exact;
};

// A row of the family's table.
struct Variant {
  Tile tile;
  bool always_totals = false;
  int preference = 0;
};

struct ForceLoops {
  ForceLoop forces;
  ForceLoop forces_and_totals;
};

struct CompiledVariant {
  Variant variant;
  Precision precision;
  ListShape shape;
  double approximation_error;
  ForceLoops loops[2];  // By PairModel.
};

// Constant data, so that reading it runs no code of its ISA.
struct VariantTable {
  const CompiledVariant* rows;
  std::size_t row_count;
  ColumnSearch search;
};

}  // namespace forcebench::cluster
