// Compiled once per ISA.

#include "kernels/simd/loop_control.hpp"
#include "kernels/verlet/column_search.hpp"

namespace forcebench::FORCEBENCH_ISA {

FORCEBENCH_FLATTEN static void search_rows(const verlet::ListShape& shape,
                                           const verlet::SearchJob& job, verlet::ListPart& part,
                                           verlet::OffsetBuffer& buffer) {
  RowSearcher<Simd<float>>(shape, job).run(part, buffer);
}

extern constinit const verlet::ColumnSearch verlet_search = search_rows;

}  // namespace forcebench::FORCEBENCH_ISA
