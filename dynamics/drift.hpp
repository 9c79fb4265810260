#pragma once

#include "kernels/interface/kernel_info.hpp"

namespace forcebench {

// In energy per atom and time.
struct Drift {
  double rate = 0;
  double error = 0;  // The standard error, from the rates of the run's quarters.
};

// Runs system.run.steps and fits a line to the total energy of every `sample_every`-th step. That
// must be a step with a new list. Throws InputError if there are too few samples, or BlowUp.
Drift measure_drift(System system, const KernelInfo& info, long sample_every);

}  // namespace forcebench
