#pragma once

#include <functional>
#include <string>

#include "kernels/judge/check.hpp"

namespace forcebench {

using KernelCheck =
    std::function<CheckResult(const KernelInfo&, Kernel&, const System&, const Reference&)>;

// Tries the arithmetic, the reference and the check on cases whose answers are known. Returns the
// first thing that they get wrong, or nothing.
std::string find_fault_of_judge(const KernelCheck& check = check_kernel);

}  // namespace forcebench
