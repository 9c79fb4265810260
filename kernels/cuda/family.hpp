#pragma once

#include <vector>

#include "kernels/interface/kernel_info.hpp"

namespace forcebench::cuda {

// Empty without a device. Each makes a DeviceKernel. They are not among registered_kernels(),
// because looking for a device starts the driver.
const std::vector<KernelInfo>& available_kernels();

}  // namespace forcebench::cuda
