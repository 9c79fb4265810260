#pragma once

#include <vector>

#include "kernels/registry.hpp"

namespace forcebench::cluster {

void add_kernels(std::vector<KernelInfo>& kernels);

}  // namespace forcebench::cluster
