#pragma once

#include "benchmarks/md/options.hpp"

namespace forcebench {

// Checks the kernel, runs a loaded system and writes the results. Throws InputError, BlowUp, or
// std::runtime_error for a failed check; the output files are then as they were.
void run_md(const MdOptions& options, System system, const KernelInfo& info);

}  // namespace forcebench
