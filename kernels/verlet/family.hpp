#pragma once

#include <utility>
#include <vector>

#include "kernels/registry.hpp"
#include "kernels/verlet/variant.hpp"

namespace forcebench::verlet {

// The table of each built ISA.
std::vector<std::pair<Isa, const VariantTable*>> variant_tables();

void add_kernels(std::vector<KernelInfo>& kernels);

}  // namespace forcebench::verlet
