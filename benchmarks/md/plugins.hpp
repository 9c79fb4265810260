#pragma once

// A plug-in as the kernel of a run.

#include "benchmarks/md/options.hpp"

namespace forcebench {

// Why a plug-in's kernel cannot make this run; empty if it can.
std::string obstacle_to(const KernelInfo& info, const MdOptions& options, const System& system);

// The one that --kernel names, or for `auto` the only one that suits the system and the options.
// Null if a kernel of ours is meant. Throws InputError.
const KernelInfo* choose_plugin(const MdOptions& options, const System& system);

// The whole check of a plug-in, on a new list. Throws if it fails.
void try_plugin(const KernelInfo& info, Kernel& kernel, const System& system,
                std::string_view occasion);

}  // namespace forcebench
