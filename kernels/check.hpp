#pragma once

#include <string>

#include "kernels/reference/reference.hpp"
#include "kernels/registry.hpp"

namespace forcebench {

struct CheckResult {
  double force_error = 0;  // The worst atom's error over the RMS force.
  std::string failure;  // Empty if the kernel is right; else names the atom or total, and values.

  bool passed() const { return failure.empty(); }
};

// Evaluates both forms of a kernel on its ready list and compares them with the reference, which
// must hold the atoms in the order of `system`.
CheckResult check_kernel(const KernelInfo& info, Kernel& kernel, const System& system,
                         const Reference& reference);

}  // namespace forcebench
