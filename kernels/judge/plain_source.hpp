#pragma once

#include <vector>

#include "kernels/interface/kernel_info.hpp"

namespace forcebench {

// A potential whose cases have pending steps. No kernel under test may run those.
class PlainSource {
 public:
  virtual ~PlainSource() = default;
  // A textbook loop in f64 on one thread, on the reference's search. It takes no flag of the
  // kernels under test, so it gives the same bits in every build.
  virtual const KernelInfo& plain_kernel() const = 0;
  // All that its forces depend on.
  virtual std::vector<double> parameters() const = 0;
};

}  // namespace forcebench
