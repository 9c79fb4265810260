#include "dynamics/thermo.hpp"

#include <numeric>

#include "dynamics/settle.hpp"
#include "kernels/host/threads.hpp"
#include "systems/core/temperature.hpp"

namespace forcebench {
namespace {

double kinetic_energy_by_threads(const System& system) {
  const std::vector<double> sums = results_of_shares(
      system.atoms.size(),
      [&](std::size_t begin, std::size_t end) { return sum_of_mv2(system, begin, end); });
  return kinetic_energy(system, std::accumulate(sums.begin(), sums.end(), 0.0));
}

}  // namespace

Thermo measure_thermo(long step, const System& system, const Totals& totals,
                      double constraint_virial) {
  const Units& units = system.units;
  const double kinetic = kinetic_energy_by_threads(system);
  const auto& [a, b, c] = system.box.edges;
  const double extent = system.dimension == 2 ? norm(cross(a, b)) : system.box.volume();
  return {.step = step,
          .temperature = temperature_of(system, kinetic),
          .potential_energy = totals.energy,
          .kinetic_energy = kinetic,
          .virial = totals.virial,
          .constraint_virial = constraint_virial,
          .pressure = units.pressure_factor * (2 * kinetic + totals.virial + constraint_virial) /
                      (system.dimension * extent)};
}

void restore_temperature(System& system, double temperature) {
  const double present = temperature_of(system, kinetic_energy_by_threads(system));
  if (present == 0) return;
  const double scale = std::sqrt(temperature / present);
  const std::span<Vec3> velocities = system.atoms.velocity;
  for_each_share(velocities.size(), [&](std::size_t begin, std::size_t end) {
    for (Vec3& velocity : velocities.subspan(begin, end - begin)) velocity = scale * velocity;
  });
}

void set_temperature(System& system, double temperature) {
  if (kinetic_energy(system) == 0) draw_velocities(system, temperature);
  if (system.potential->needs().rigid_molecules) Settle(system).constrain_velocities();
  scale_to_temperature(system, temperature);
}

}  // namespace forcebench
