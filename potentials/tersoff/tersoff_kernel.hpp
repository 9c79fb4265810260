#pragma once

#include <memory>

#include "kernels/interface/kernel.hpp"
#include "potentials/tersoff/variant.hpp"

namespace forcebench::tersoff {

// The row must outlive the kernel.
std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, verlet::ColumnSearch search);

}  // namespace forcebench::tersoff
