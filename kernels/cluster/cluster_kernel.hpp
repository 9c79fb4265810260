#pragma once

#include <memory>

#include "kernels/cluster/variant.hpp"
#include "kernels/kernel.hpp"

namespace forcebench::cluster {

// A Kernel that keeps atoms in clusters and runs the row's loops on them. The row must outlive it.
std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, ColumnSearch search);

}  // namespace forcebench::cluster
