#pragma once

#include "kernels/interface/kernel_info.hpp"

// The energy drift from pairs that a list of fixed lifetime misses, in energy per atom and time.
// docs/water.md gives the formula, from the appendix of Pall and Hess.

namespace forcebench {

// The potential's first two derivatives at the cutoff.
struct CutoffShape {
  double slope = 0;
  double curvature = 0;
};

// The mean energy, for unit density and area, of the partners that come from beyond the buffer to
// inside the cutoff when distances change by a Gaussian of width `spread`.
double missed_energy(const CutoffShape& shape, double buffer, double spread);

// For the system's present temperature, its time step and its rebuild interval, which must be
// fixed. Both throw InputError for a system that the bound does not describe.
double drift_bound(const System& system, double buffer);
// The smallest buffer whose bound is within the tolerance.
double buffer_for_drift(const System& system, double tolerance);

struct Drift {
  double rate = 0;
  double error = 0;  // The standard error, from the rates of the run's quarters.
};

// Runs system.run.steps and fits a line to the total energy of every `sample_every`-th step. That
// must be a step with a new list. Throws InputError if there are too few samples, or BlowUp.
Drift measure_drift(System system, const KernelInfo& info, long sample_every);

}  // namespace forcebench
