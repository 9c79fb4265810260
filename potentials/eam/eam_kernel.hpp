#pragma once

#include <memory>

#include "kernels/interface/kernel.hpp"
#include "potentials/eam/variant.hpp"

namespace forcebench::eam {

struct Searches {
  verlet::ColumnSearch rows;
  cluster::ColumnSearch tiles;
};

// The row must outlive the kernel.
std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, const Searches& searches);

}  // namespace forcebench::eam
