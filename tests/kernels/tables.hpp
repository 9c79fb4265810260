#pragma once

// The rows behind the kernels, for tests of lists and of object code.

#include "kernels/cluster/family.hpp"
#include "kernels/verlet/family.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, lj_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, rf_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(verlet::VariantTable, lj_rows)

namespace forcebench {

// Between them, these have every shape of list.
inline ByIsa<cluster::VariantTable> tile_tables() {
  auto tables = FORCEBENCH_ISA_TABLES(lj_tiles);
  for (const auto& table : FORCEBENCH_ISA_TABLES(rf_tiles)) tables.push_back(table);
  return tables;
}

inline ByIsa<verlet::VariantTable> verlet_tables() { return FORCEBENCH_ISA_TABLES(lj_rows); }

}  // namespace forcebench
