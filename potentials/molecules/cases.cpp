#include <numeric>

#include "potentials/molecules/molecules.hpp"
#include "potentials/water/water.hpp"
#include "systems/core/limits.hpp"
#include "systems/setup/crystal.hpp"

namespace forcebench::molecules {
namespace {

// A chain visits the corners of a cube, each step along an edge.
constexpr std::array<Vec3, 8> corners{Vec3{0, 0, 0}, Vec3{1, 0, 0}, Vec3{1, 1, 0}, Vec3{0, 1, 0},
                                      Vec3{0, 1, 1}, Vec3{1, 1, 1}, Vec3{1, 0, 1}, Vec3{0, 0, 1}};

System chains(const Cells& cells, const Ranks* /*ranks*/) {
  constexpr double spacing = 3.2;
  constexpr std::array charges{0.4, -0.3, 0.2, -0.5, 0.5, -0.1, 0.1, -0.3};
  const auto [nx, ny, nz] = cells;
  require_room_for_atoms(8.0 * nx * ny * nz, "--cells");
  System system;
  system.box = Box::orthogonal(2 * spacing * Vec3{1.0 * nx, 1.0 * ny, 1.0 * nz}, true);
  for (int z = 0; z < nz; ++z) {
    for (int y = 0; y < ny; ++y) {
      for (int x = 0; x < nx; ++x) {
        for (std::size_t bead = 0; bead < corners.size(); ++bead) {
          const Vec3 site = Vec3{2.0 * x, 2.0 * y, 2.0 * z} + corners[bead];
          system.atoms.add(spacing * site, {}, static_cast<std::int32_t>(bead % 4));
          system.atoms.charge.push_back(charges[bead]);
        }
      }
    }
  }
  jitter(system, 0.25);
  system.mass = {12, 14, 16, 1};
  adopt_units(real_units, system);
  system.cutoff = 10;
  system.skin = 1;
  Molecules potential;
  potential.lj = LennardJones({0.07, 0.16, 0.1, 0}, {3, 2.8, 3.2, 0});
  potential.electrostatics = Molecules::Electrostatics::ewald;
  potential.lj_cutoff = potential.coulomb_cutoff = system.cutoff;
  potential.ewald_beta = default_ewald_beta(system.cutoff);
  potential.electric_constant = real_units.electric_constant;
  system.potential = potential;
  system.atoms.site.resize(system.atoms.size());
  std::iota(system.atoms.site.begin(), system.atoms.site.end(), 0);
  system.bonded = std::make_shared<BondedPartners>(system.atoms.size(), bonds_of_case(system),
                                                   std::array{true, true, true}, "chains");
  system.run.can_move = false;
  return system;
}

constexpr std::array all_cases{
    Case{.name = "chains",
         .description = "1,000 chains of eight charged beads of four types, on a shaken lattice",
         .potential = "molecules",
         .is_default = true,
         .default_cells = {10, 10, 10},
         .builder = chains}};

}  // namespace

std::span<const Case> cases() { return all_cases; }

std::vector<CovalentBond> bonds_of_case(const System& system) {
  std::vector<CovalentBond> bonds;
  for (std::uint32_t i = 1; i < system.atoms.size(); ++i) {
    if (i % corners.size() != 0) bonds.push_back({i - 1, i});
  }
  return bonds;
}

}  // namespace forcebench::molecules
