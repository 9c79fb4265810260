#include "dynamics/thermo.hpp"

#include "systems/temperature.hpp"

namespace forcebench {

Thermo measure_thermo(long step, const System& system, const Totals& totals) {
  const Units& units = system.units;
  const double kinetic = kinetic_energy(system);
  return {.step = step,
          .temperature = temperature_of(system),
          .potential_energy = totals.energy,
          .kinetic_energy = kinetic,
          .virial = totals.virial,
          .pressure =
              units.pressure_factor * (2 * kinetic + totals.virial) / (3 * system.box.volume())};
}

}  // namespace forcebench
