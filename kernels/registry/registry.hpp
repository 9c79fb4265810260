#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "kernels/interface/kernel_info.hpp"

namespace forcebench {

// Every kernel in this build, including those of ISAs that this CPU lacks.
const std::vector<KernelInfo>& registered_kernels();
// Those that are not among them, because the build's flags would make them wrong.
const std::vector<KernelInfo>& left_out_kernels();
inline constexpr const char* why_left_out =
    "cutoff:overflow needs infinities, and this build's flags assume that there are none";

// The kernels that can run this system on this CPU.
std::vector<const KernelInfo*> runnable_kernels(const System& system);

// These two throw InputError, with the reason, if there is no such runnable kernel.
const KernelInfo& find_kernel(const System& system, std::string_view name);
const KernelInfo& default_kernel(const System& system, Precision precision);
// The default among the kernels that a test admits; null if there is none.
const KernelInfo* best_kernel(std::string_view potential, Precision precision,
                              const std::function<bool(const KernelInfo&)>& admits);

}  // namespace forcebench
