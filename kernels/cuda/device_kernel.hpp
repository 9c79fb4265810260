#pragma once

#include "kernels/cuda/device_list.hpp"
#include "kernels/cuda/potential.hpp"

namespace forcebench::cuda {

// A kernel whose evaluation is these three steps. A benchmark times them apart, after a first whole
// evaluation.
class DeviceKernel : public Kernel {
 public:
  // The transfers return their bytes.
  virtual std::size_t upload_positions() = 0;
  // Forces only, clearing of their array included. It does not wait.
  virtual void launch() = 0;
  virtual std::size_t download_forces() = 0;
};

// In f32 or f64.
std::unique_ptr<DeviceKernel> make_kernel(Device& device, Precision precision,
                                          DevicePotential::Take take,
                                          std::unique_ptr<DeviceList> list);

}  // namespace forcebench::cuda
