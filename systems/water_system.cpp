#include "systems/water_system.hpp"

#include <fmt/core.h>

#include "systems/error.hpp"
#include "systems/potentials.hpp"

namespace forcebench {
namespace {

// Wide enough for other three-site models and for flexible molecules.
constexpr double shape_tolerance = 0.25;

void require_distance(const System& system, std::uint32_t a, std::uint32_t b, double expected) {
  const Atoms& atoms = system.atoms;
  const double distance = norm(system.box.nearest_image(atoms.position[a] - atoms.position[b]));
  if (std::abs(distance - expected) <= shape_tolerance * expected) return;
  throw InputError(
      fmt::format("{}: atoms {} and {} are {:.4g} apart, not about {:.4g}; the spce potential "
                  "needs molecules in the order O, H, H, and lengths in nm",
                  system.name, atoms.id[a], atoms.id[b], distance, expected));
}

void require_thick_box(const System& system) {
  const std::array<Vec3, 3> inverse = system.box.reciprocal();
  for (int k = 0; k < 3; ++k) {
    const double thickness = 1 / norm(inverse[k]);
    if (system.box.periodic[k] && thickness < 2 * Water::exclusion_radius) {
      throw InputError(fmt::format("{}: the box is {:g} nm thick, and water needs {:g} nm",
                                   system.name, thickness, 2 * Water::exclusion_radius));
    }
  }
}

}  // namespace

void set_spce_defaults(System& system) {
  Atoms& atoms = system.atoms;
  if (atoms.size() % 3 != 0) {
    throw InputError(fmt::format("{}: {} atoms are not a whole number of O, H, H molecules",
                                 system.name, atoms.size()));
  }
  require_thick_box(system);
  system.mass = {15.9994, 1.008};
  system.cutoff = 1;
  system.skin = 0.1;
  system.units = molecular_units;
  system.run = {.steps = 100, .dt = 0.002, .rebuild_every = 0};
  const Water& water = system.potential.emplace<Water>(Water::spce(system.cutoff));

  atoms.sort_by_id();
  atoms.molecule.resize(atoms.size());
  for (std::uint32_t i = 0; i < atoms.size(); ++i) {
    atoms.molecule[i] = i / 3;
    atoms.type[i] = i % 3 == 0 ? Water::oxygen : Water::hydrogen;
    if (i % 3 != 0) require_distance(system, i - i % 3, i, water.oh_distance);
    if (i % 3 == 2) require_distance(system, i - 1, i, water.hh_distance);
  }
}

Coulomb selected_coulomb(const SystemSelection& selection) {
  if (!selection.coulomb.empty()) return find_coulomb(selection.coulomb);
  return selection.ewald_beta ? Coulomb::ewald : Coulomb::reaction_field;
}

void apply_spce_options(const SystemSelection& selection, System& system) {
  auto& water = std::get<Water>(system.potential);
  override_lennard_jones(selection, water.lj);
  water.coulomb = selected_coulomb(selection);
  if (selection.ewald_beta && water.coulomb == Coulomb::reaction_field) {
    throw InputError("--ewald-beta does not apply to --coulomb rf");
  }
  water.ewald_beta =
      selection.ewald_beta.value_or(default_ewald_beta(selection.cutoff.value_or(system.cutoff)));
  require_positive("--ewald-beta", water.ewald_beta, Zero::refused);
}

}  // namespace forcebench
