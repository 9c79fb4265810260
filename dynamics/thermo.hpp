#pragma once

#include "kernels/interface/totals.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

struct Thermo {
  long step = 0;
  double temperature = 0;  // 0 for a system with no degrees of freedom.
  double potential_energy = 0;
  double kinetic_energy = 0;
  double virial = 0;
  double constraint_virial = 0;  // Not part of `virial`, but of the pressure.
  double pressure = 0;

  double total_energy() const { return potential_energy + kinetic_energy; }
};

// The velocities must belong to the same instant as the positions that gave `totals`.
Thermo measure_thermo(long step, const System& system, const Totals& totals,
                      double constraint_virial = 0);

// The thermostat: scale_to_temperature() on all threads.
void restore_temperature(System& system, double temperature);

// Scales the velocities, after drawing them if the atoms are at rest.
void set_temperature(System& system, double temperature);

}  // namespace forcebench
