// Compiled once per ISA.

#include "kernels/cluster/column_search.hpp"
#include "kernels/simd/loop_control.hpp"

namespace forcebench::FORCEBENCH_ISA {

FORCEBENCH_FLATTEN static void search_column(const cluster::GridView& grid,
                                             const cluster::ListShape& shape,
                                             const cluster::SearchJob& job,
                                             cluster::ListPart& part) {
  ColumnSearcher<Simd<float>>(grid, shape, job).run(part);
}

extern constinit const cluster::IsaSearch cluster_search{search_column, Simd<float>::width};

}  // namespace forcebench::FORCEBENCH_ISA
