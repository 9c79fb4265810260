#include "systems/core/temperature.hpp"

#include "systems/core/random.hpp"

namespace forcebench {

double sum_of_mv2(const System& system, std::size_t begin, std::size_t end) {
  const Atoms& atoms = system.atoms;
  double sum = 0;
  for (std::size_t i = begin; i < end; ++i) {
    sum += system.mass[atoms.type[i]] * dot(atoms.velocity[i], atoms.velocity[i]);
  }
  return sum;
}

double kinetic_energy(const System& system) {
  return kinetic_energy(system, sum_of_mv2(system, 0, system.atoms.size()));
}

double kinetic_energy(const System& system, double mv2) {
  return 0.5 * system.units.energy_per_mv2 * system.sum_over_ranks(mv2);
}

double degrees_of_freedom(const System& system) {
  const auto constraints = static_cast<double>(system.atoms.molecule.size());
  return system.dimension * (static_cast<double>(system.atom_count()) - 1) - constraints;
}

double temperature_of(const System& system) {
  return temperature_of(system, kinetic_energy(system));
}

double temperature_of(const System& system, double kinetic) {
  const double freedom = degrees_of_freedom(system);
  return freedom > 0 ? 2 * kinetic / (freedom * system.units.boltzmann) : 0;
}

void scale_to_temperature(System& system, double temperature) {
  const double present = temperature_of(system);
  if (present == 0) return;
  const double scale = std::sqrt(temperature / present);
  for (Vec3& velocity : system.atoms.velocity) velocity = scale * velocity;
}

void remove_momentum(System& system) {
  Atoms& atoms = system.atoms;
  Vec3 momentum;
  double total_mass = 0;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    momentum += system.mass[atoms.type[i]] * atoms.velocity[i];
    total_mass += system.mass[atoms.type[i]];
  }
  momentum = system.sum_over_ranks(momentum);
  total_mass = system.sum_over_ranks(total_mass);
  for (Vec3& velocity : atoms.velocity) velocity -= (1 / total_mass) * momentum;
}

void draw_velocities(System& system, double temperature) {
  Atoms& atoms = system.atoms;
  Random random(1);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (system.ranks != nullptr) random = Random(1).skipped(6 * (atoms.id[i] - 1));
    atoms.velocity[i] = (1 / std::sqrt(system.mass[atoms.type[i]])) * random.normal_vector();
    if (system.dimension == 2) atoms.velocity[i].z = 0;
  }
  remove_momentum(system);
  scale_to_temperature(system, temperature);
}

}  // namespace forcebench
