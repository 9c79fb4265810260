#pragma once

#include "kernels/cluster/physics.hpp"
#include "kernels/interface/kernel_info.hpp"

namespace forcebench::cluster {

// Null if the ISA is not built.
ColumnSearch search_of(Isa isa);
// That of the best ISA of this CPU that can make tiles of so many i-atoms.
ColumnSearch best_search(int i_atoms);

// A kernel for each row of a potential's tables.
void add_kernels(const Physics& physics, const ByIsa<VariantTable>& tables,
                 std::vector<KernelInfo>& kernels);

}  // namespace forcebench::cluster
