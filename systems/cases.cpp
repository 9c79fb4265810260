#include "systems/cases.hpp"

#include <fmt/format.h>

#include "systems/error.hpp"
#include "systems/limits.hpp"
#include "systems/table.hpp"

namespace forcebench {
namespace {

// Draws 6, 12 and 18 of the Park-Miller generator, as in MD-Bench's standard run.
Vec3 random_velocity(std::int64_t seed) {
  constexpr std::int64_t modulus = 2147483647;
  Vec3 velocity;
  for (int axis = 0; axis < 3; ++axis) {
    for (int draw = 0; draw < 6; ++draw) seed = 16807 * seed % modulus;
    velocity[axis] = static_cast<double>(seed) / modulus;
  }
  return velocity;
}

// For atoms of unit mass in reduced units.
void remove_drift_and_scale(std::vector<Vec3>& velocities, double temperature) {
  const auto count = static_cast<double>(velocities.size());
  Vec3 sum;
  for (const Vec3& velocity : velocities) sum += velocity;
  double twice_kinetic = 0;
  for (Vec3& velocity : velocities) {
    velocity -= (1 / count) * sum;
    twice_kinetic += dot(velocity, velocity);
  }
  const double scale = std::sqrt(temperature * (3 * count - 3) / twice_kinetic);
  for (Vec3& velocity : velocities) velocity = scale * velocity;
}

System lj_fcc(const Cells& cells) {
  constexpr double density = 0.8442;
  constexpr double temperature = 1.44;
  const auto [nx, ny, nz] = cells;
  require_room_for_atoms(4.0 * nx * ny * nz, fmt::format("--cells {},{},{}", nx, ny, nz));

  const double half_cell = 0.5 * std::cbrt(4 / density);
  System system;
  system.box = Box::orthogonal(2 * half_cell * Vec3{1.0 * nx, 1.0 * ny, 1.0 * nz}, true);
  system.run = {.steps = 200, .dt = 0.005, .rebuild_every = 20};
  Atoms& atoms = system.atoms;
  for (std::int64_t k = 0; k < 2 * nz; ++k) {
    for (std::int64_t j = 0; j < 2 * ny; ++j) {
      for (std::int64_t i = (j + k) % 2; i < 2 * nx; i += 2) {
        atoms.position.push_back({half_cell * i, half_cell * j, half_cell * k});
        atoms.velocity.push_back(random_velocity(4 * k * nx * ny + 2 * j * nx + i + 1));
        atoms.type.push_back(0);
        atoms.id.push_back(static_cast<std::int64_t>(atoms.size()));
      }
    }
  }
  remove_drift_and_scale(atoms.velocity, temperature);
  return system;
}

System lj_liquid(const Cells& cells) {
  System system = lj_fcc(cells);
  system.pending_steps = 100;
  return system;
}

constexpr std::array cases{
    Case{.name = "lj-fcc",
         .description = "FCC lattice of 131,072 Lennard-Jones atoms at density 0.8442 and T 1.44",
         .potential = "lj",
         .default_cells = {32, 32, 32},
         .build = lj_fcc},
    Case{.name = "lj-liquid",
         .description = "Liquid of 32,000 Lennard-Jones atoms: a smaller lj-fcc after 100 steps",
         .potential = "lj",
         .is_default = true,
         .default_cells = {20, 20, 20},
         .build = lj_liquid},
};

}  // namespace

std::span<const Case> built_in_cases() { return cases; }

const Case& find_case(std::string_view name) { return find_row(cases, name, "--case"); }

}  // namespace forcebench
