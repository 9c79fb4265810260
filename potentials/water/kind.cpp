#include <fmt/core.h>

#include "potentials/water/molecules.hpp"
#include "potentials/water/water.hpp"
#include "systems/core/error.hpp"

namespace forcebench::water {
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

constexpr std::string_view coulomb_flag = "--coulomb";
constexpr std::string_view beta_flag = "--ewald-beta";

// With no --coulomb: reaction field, or Ewald if --ewald-beta is given.
std::string_view selected_form(const SystemSelection& selection) {
  if (selection.has(coulomb_flag))
    return name_of(find_coulomb(selection.words_of(coulomb_flag)[0]));
  return name_of(selection.has(beta_flag) ? Coulomb::ewald : Coulomb::reaction_field);
}

void apply_options(const SystemSelection& selection, System& system) {
  auto& water = system.potential.as<Water>();
  water.lj.apply_options(selection);
  water.coulomb = find_coulomb(selected_form(selection));
  water.ewald_beta = default_ewald_beta(system.cutoff);
  if (!selection.has(beta_flag)) return;
  if (water.coulomb == Coulomb::reaction_field)
    throw InputError("--ewald-beta does not apply to --coulomb rf");
  water.ewald_beta = selection.numbers_of(beta_flag)[0];
  require_positive(beta_flag, water.ewald_beta, Zero::refused);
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
  const Water water = Water::spce(system.cutoff);
  system.potential = water;

  atoms.sort_by_id();
  atoms.molecule.resize(atoms.size());
  for (std::uint32_t i = 0; i < atoms.size(); ++i) {
    atoms.molecule[i] = i / 3;
    atoms.type[i] = i % 3 == 0 ? Water::oxygen : Water::hydrogen;
    if (i % 3 != 0) require_distance(system, i - i % 3, i, water.oh_distance);
    if (i % 3 == 2) require_distance(system, i - 1, i, water.hh_distance);
  }
}

PotentialKind kind() {
  using Takes = PotentialOption::Takes;
  static constexpr std::array<PotentialOption, 5> options{
      {lj::epsilon_option,
       lj::sigma_option,
       lj::mixing_option,
       {coulomb_flag, "METHOD", Takes::word,
        "rf, ewald or ewald-table, for a potential with charges"},
       {beta_flag, "B", Takes::number, "The Ewald splitting parameter"}}};
  return {.name = "spce",
          .cases = cases(),
          .options = options,
          .molecules = "water",
          .angstroms_per_unit = 10,
          .forms = {coulomb_flag, coulomb_names, selected_form},
          .in_quick_suite = true,
          .set_defaults = set_spce_defaults,
          .apply_options = apply_options};
}

}  // namespace forcebench::water
