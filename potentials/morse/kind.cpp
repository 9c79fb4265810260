#include <array>

#include "potentials/morse/morse.hpp"
#include "systems/core/temperature.hpp"
#include "systems/setup/crystal.hpp"

namespace forcebench::morse {
namespace {

bool takes_coefficients(const SystemSelection& selection) {
  return states_style(selection, "morse");
}

void set_defaults(System& system) {
  set_metal_defaults(system, 0.002);
  system.cutoff = 0;
  system.potential = Morse(ByPair<Morse::Values>::unset(system.type_count()));
}

void apply_options(const SystemSelection& selection, System& system) {
  const auto read = [](const PairLine& line) {
    const Morse::Values values{line.number(0), line.number(1), line.number(2)};
    if (values.alpha < 0) line.fail("alpha cannot be negative");
    return values;
  };
  auto& morse = system.potential.as<Morse>();
  apply_pair_coefficients(selection, PairSources::of(selection, takes_coefficients(selection)),
                          "D0 alpha r0", read, morse.pairs, system);
  morse.shifted = is_shifted(selection);
}

// Girifalco and Weizer, Phys. Rev. 114, 687 (1959).
System copper_case(const Cells& cells, const Ranks* ranks) {
  System system = cubic_crystal(cells, ranks, 3.615, {"Cu"}, {0});
  set_defaults(system);
  system.potential = Morse(ByPair<Morse::Values>::alike(1, {0.3429, 1.3588, 2.866}));
  system.cutoff = 6;
  system.mass = {63.546};
  jitter(system, 0.15);
  draw_velocities(system, 600);
  return system;
}

constexpr std::array cases{
    Case{.name = "cu-morse",
         .description = "Shaken FCC lattice of 32,000 copper atoms at 600 K, Morse",
         .potential = "morse",
         .is_default = true,
         .default_cells = {20, 20, 20},
         .builder = copper_case}};

}  // namespace

PotentialKind kind() {
  static constexpr std::array options{pair_coeff_option, shift_option};
  return {.name = "morse",
          .cases = cases,
          .options = options,
          .pair_styles = "morse",
          .takes_coefficients = takes_coefficients,
          .units = &metal_units,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace forcebench::morse
