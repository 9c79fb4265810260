#pragma once

#include "kernels/interface/kernel_info.hpp"

namespace forcebench {

// How often a list is searched, unless the user or a case says, or a dual list does better.
inline constexpr int usual_rebuild_every = 10;

// Gives the system the skins with which this kernel's lists keep the drift from missed pairs within
// the tolerance, and those of its two intervals that are 0. Returns the bound on that drift. Throws
// InputError.
double plan_lists(System& system, const KernelInfo& info, double tolerance);

}  // namespace forcebench
