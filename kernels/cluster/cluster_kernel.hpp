#pragma once

#include <memory>

#include "kernels/cluster/physics.hpp"
#include "kernels/interface/kernel.hpp"

namespace forcebench::cluster {

// A Kernel that keeps atoms in clusters and runs the row's loops on them. The row must outlive it.
std::unique_ptr<Kernel> make_kernel(const Physics& physics, const CompiledVariant& row,
                                    ColumnSearch search);

}  // namespace forcebench::cluster
