#include <array>

#include "potentials/buck/buck.hpp"
#include "systems/core/temperature.hpp"
#include "systems/setup/crystal.hpp"

namespace forcebench::buck {
namespace {

using Pairs = ByPair<Buckingham::Values>;

bool takes_coefficients(const SystemSelection& selection) {
  return states_style(selection, "buck");
}

void set_defaults(System& system) {
  set_metal_defaults(system, 0.002);
  system.cutoff = 0;
  system.potential = Buckingham(Pairs::unset(system.type_count()));
}

Buckingham::Values values_in(const PairLine& line) {
  if (line.number(1) <= 0) line.fail("rho must be above 0");
  return {line.number(0), line.number(1), line.number(2)};
}

void apply_options(const SystemSelection& selection, System& system) {
  auto& buck = system.potential.as<Buckingham>();
  apply_pair_coefficients(selection, PairSources::of(selection, takes_coefficients(selection)),
                          "A rho C", values_in, buck.pairs, system);
  buck.shifted = is_shifted(selection);
}

// With the values of Buckingham's paper, in eV and Angstrom.
System argon_case(const Cells& cells, const Ranks* ranks) {
  System system = cubic_crystal(cells, ranks, 5.4, {"Ar"}, {0});
  set_metal_defaults(system, 0.01);
  system.potential = Buckingham(Pairs::alike(1, {10549, 0.273, 63.7}));
  system.cutoff = 8.1;  // Between two shells of neighbours.
  system.mass = {39.948};
  jitter(system, 0.3);
  draw_velocities(system, 80);
  return system;
}

constexpr std::array cases{
    Case{.name = "ar-buck",
         .description = "Shaken FCC lattice of 32,000 argon atoms at 80 K, Buckingham",
         .potential = "buck",
         .is_default = true,
         .default_cells = {20, 20, 20},
         .builder = argon_case}};

}  // namespace

PotentialKind kind() {
  static constexpr std::array options{pair_coeff_option, shift_option};
  return {.name = "buck",
          .cases = cases,
          .options = options,
          .pair_styles = "buck",
          .takes_coefficients = takes_coefficients,
          .units = &metal_units,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace forcebench::buck
