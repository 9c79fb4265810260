
#include "potentials/lj/lj.hpp"
#include "systems/core/random.hpp"
#include "systems/core/temperature.hpp"
#include "systems/setup/lattice.hpp"

namespace forcebench::lj {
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
void remove_drift_and_scale(System& system, double temperature) {
  std::vector<Vec3>& velocities = system.atoms.velocity;
  const auto count = static_cast<double>(system.atom_count());
  Vec3 sum;
  for (const Vec3& velocity : velocities) sum += velocity;
  sum = system.sum_over_ranks(sum);
  double twice_kinetic = 0;
  for (Vec3& velocity : velocities) {
    velocity -= (1 / count) * sum;
    twice_kinetic += dot(velocity, velocity);
  }
  twice_kinetic = system.sum_over_ranks(twice_kinetic);
  const double scale = std::sqrt(temperature * (3 * count - 3) / twice_kinetic);
  for (Vec3& velocity : velocities) velocity = scale * velocity;
}

System fcc_lattice(const Cells& cells, double density, const Ranks* ranks) {
  const auto [nx, ny, nz] = cells;
  const double half_cell = 0.5 * std::cbrt(4 / density);
  Lattice lattice(cells, 2 * half_cell, 4, ranks);
  for (std::int64_t k = 0; k < 2 * nz; ++k) {
    for (std::int64_t j = 0; j < 2 * ny; ++j) {
      for (std::int64_t i = (j + k) % 2; i < 2 * nx; i += 2) {
        if (Vec3* velocity = lattice.add({half_cell * i, half_cell * j, half_cell * k}, 0))
          *velocity = random_velocity(4 * k * nx * ny + 2 * j * nx + i + 1);
      }
    }
  }
  System system = lattice.finish();
  system.potential = LennardJones();
  return system;
}

System lj_fcc(const Cells& cells, const Ranks* ranks) {
  System system = fcc_lattice(cells, 0.8442, ranks);
  system.run = {.steps = 200, .dt = 0.005, .rebuild_every = 20};
  remove_drift_and_scale(system, 1.44);
  return system;
}

System lj_liquid(const Cells& cells, const Ranks* ranks) {
  System system = lj_fcc(cells, ranks);
  system.pending_steps = 100;
  return system;
}

// Watanabe and Nakagawa, Comput. Phys. Commun. 237, 1 (2019). The atoms start at rest.
System lj_dense(const Cells& cells, const Ranks* ranks) {
  System system = fcc_lattice(cells, 1, ranks);
  system.box.periodic = {};
  system.cutoff = 3;
  system.atoms.velocity.assign(system.atoms.size(), {});
  Atoms& atoms = system.atoms;
  for (std::size_t k = 0; k < atoms.size(); ++k)
    atoms.position[k] += 0.1 * Random(1).skipped(3 * (atoms.id[k] - 1)).uniform_vector();
  return system;
}

// The parameters and state of Rahman, Phys. Rev. 136, A405 (1964): 1.374 g/cm^3 and 94.4 K. A
// simple cubic lattice is unstable, so it melts at once.
System argon(const Cells& cells, const Ranks* ranks) {
  constexpr double mass = 39.95;
  constexpr double sigma = 0.34;
  constexpr double atoms_per_volume = 1.374 * 602.214076 / mass;
  constexpr double lattice_temperature = 80.5;  // Melting brings it to Rahman's.
  const auto [nx, ny, nz] = cells;
  const double spacing = std::cbrt(1 / atoms_per_volume);
  Lattice lattice(cells, spacing, 1, ranks);
  for (int k = 0; k < nz; ++k) {
    for (int j = 0; j < ny; ++j) {
      for (int i = 0; i < nx; ++i) lattice.add({spacing * i, spacing * j, spacing * k}, 0);
    }
  }
  System system = lattice.finish();
  system.units = molecular_units;
  system.mass = {mass};
  system.potential = LennardJones({120 * molecular_units.boltzmann}, {sigma});
  system.cutoff = 2.5 * sigma;
  system.skin = 0.1;
  system.run = {.steps = 1000, .dt = 0.01, .rebuild_every = 0};
  system.pending_steps = 500;
  draw_velocities(system, lattice_temperature);
  return system;
}

constexpr std::array all_cases{
    Case{.name = "lj-fcc",
         .description = "FCC lattice of 131,072 Lennard-Jones atoms at density 0.8442 and T 1.44",
         .potential = "lj",
         .is_default_run = true,
         .default_cells = {32, 32, 32},
         .builder = lj_fcc},
    Case{.name = "lj-liquid",
         .description = "Liquid of 32,000 Lennard-Jones atoms: a smaller lj-fcc after 100 steps",
         .potential = "lj",
         .is_default = true,
         .default_cells = {20, 20, 20},
         .builder = lj_liquid},
    Case{.name = "lj-dense",
         .description = "Jittered FCC block of 119,164 Lennard-Jones atoms at density 1, cutoff 3",
         .potential = "lj",
         .default_cells = {31, 31, 31},
         .builder = lj_dense},
    Case{.name = "argon",
         .description = "Liquid of 1,000 argon atoms at 1.374 g/cm3 and about 94 K",
         .potential = "lj",
         .default_cells = {10, 10, 10},
         .builder = argon},
};

}  // namespace

std::span<const Case> cases() { return all_cases; }

}  // namespace forcebench::lj
