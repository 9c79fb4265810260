#include "dynamics/thermo.hpp"

namespace forcebench {
namespace {

double kinetic_energy(const System& system) {
  const Atoms& atoms = system.atoms;
  double sum = 0;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    sum += system.mass[atoms.type[i]] * dot(atoms.velocity[i], atoms.velocity[i]);
  }
  return 0.5 * system.units.energy_per_mv2 * sum;
}

double degrees_of_freedom(const System& system) {
  return 3 * static_cast<double>(system.atoms.size()) - 3;
}

}  // namespace

Thermo measure_thermo(long step, const System& system, const Totals& totals) {
  const Units& units = system.units;
  const double kinetic = kinetic_energy(system);
  const double freedom = degrees_of_freedom(system);
  return {.step = step,
          .temperature = freedom > 0 ? 2 * kinetic / (freedom * units.boltzmann) : 0,
          .potential_energy = totals.energy,
          .kinetic_energy = kinetic,
          .virial = totals.virial,
          .pressure =
              units.pressure_factor * (2 * kinetic + totals.virial) / (3 * system.box.volume())};
}

}  // namespace forcebench
