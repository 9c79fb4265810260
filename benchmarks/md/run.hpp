#pragma once

#include "benchmarks/md/options.hpp"

namespace forcebench {

// False, with a message, for work that the first rank must do alone.
bool runs_on_domains(const MdOptions& options, const Invocation& invocation);

// Both take a loaded system. They throw InputError, BlowUp, or std::runtime_error for a failed
// check; the output files, but for VTK frames, are then as they were.

// Checks the kernel, runs the system and writes the results.
void run_md(const MdOptions& options, System system, const KernelInfo& info,
            const Invocation& invocation = {}, const Ranks* ranks = nullptr);
// Measures the drift for each skin of --drift-scan, with the named kernel or with 1x1 and 4x4
// tiles.
void run_drift_scan(const Invocation& invocation, const MdOptions& options, System system);

// For a system that cannot move: says why the run ends at step 0. Throws InputError for an option
// that means nothing without steps.
void explain_standstill(const MdOptions& options, System& system, const Invocation& invocation);

}  // namespace forcebench
