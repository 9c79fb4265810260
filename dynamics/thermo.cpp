#include "dynamics/thermo.hpp"

#include "dynamics/settle.hpp"
#include "systems/core/temperature.hpp"

namespace forcebench {

Thermo measure_thermo(long step, const System& system, const Totals& totals,
                      double constraint_virial) {
  const Units& units = system.units;
  const double kinetic = kinetic_energy(system);
  return {.step = step,
          .temperature = temperature_of(system),
          .potential_energy = totals.energy,
          .kinetic_energy = kinetic,
          .virial = totals.virial,
          .constraint_virial = constraint_virial,
          .pressure = units.pressure_factor * (2 * kinetic + totals.virial + constraint_virial) /
                      (3 * system.box.volume())};
}

void set_temperature(System& system, double temperature) {
  if (kinetic_energy(system) == 0) draw_velocities(system, temperature);
  if (system.potential->needs().rigid_molecules) Settle(system).constrain_velocities();
  scale_to_temperature(system, temperature);
}

}  // namespace forcebench
