#pragma once

#include <memory>

#include "kernels/kernel.hpp"
#include "kernels/verlet/variant.hpp"

namespace forcebench::verlet {

ListShape shape_of(const CompiledVariant& row);

// A Kernel that keeps atoms in the row's layout and runs its loops on them. The row must outlive
// it.
std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, ColumnSearch search);

}  // namespace forcebench::verlet
