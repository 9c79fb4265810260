#pragma once

#include "kernels/interface/kernel_info.hpp"
#include "kernels/pair/pair_table.hpp"
#include "kernels/verlet/variant.hpp"

namespace forcebench::verlet {

// Null if the ISA is not built.
ColumnSearch search_of(Isa isa);
// That of this CPU's best ISA.
ColumnSearch best_search();

// A kernel for each row of a potential's tables.
void add_kernels(const char* potential, TabulatePairs tabulate, const ByIsa<VariantTable>& tables,
                 std::vector<KernelInfo>& kernels);

}  // namespace forcebench::verlet
