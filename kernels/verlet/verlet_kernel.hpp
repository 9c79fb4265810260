#pragma once

#include <memory>

#include "kernels/interface/kernel.hpp"
#include "kernels/pair/pair_table.hpp"
#include "kernels/verlet/variant.hpp"

namespace forcebench::verlet {

ListShape shape_of(const CompiledVariant& row);

// A Kernel that keeps atoms in the row's layout and runs its loops on them. The row must outlive
// it.
std::unique_ptr<Kernel> make_kernel(TabulatePairs tabulate, const CompiledVariant& row,
                                    ColumnSearch search);

}  // namespace forcebench::verlet
