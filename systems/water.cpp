#include "systems/water.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "systems/table.hpp"

namespace forcebench {
namespace {

struct CoulombRow {
  std::string_view name;
  Coulomb coulomb;
};

// In the order of the enumeration.
constexpr std::array coulomb_rows{CoulombRow{"rf", Coulomb::reaction_field},
                                  CoulombRow{"ewald", Coulomb::ewald},
                                  CoulombRow{"ewald-table", Coulomb::ewald_table}};

}  // namespace

Water Water::spce(double cutoff) {
  constexpr double c6 = 0.0026173456;
  constexpr double c12 = 2.634129e-6;
  constexpr double bond = 0.1;
  constexpr double angle = 109.47 * std::numbers::pi / 180;
  return {.charge = {-0.8476, 0.4238},
          .lj = {.epsilon = {c6 * c6 / (4 * c12), 0}, .sigma = {std::sqrt(std::cbrt(c12 / c6)), 0}},
          .ewald_beta = default_ewald_beta(cutoff),
          .oh_distance = bond,
          .hh_distance = 2 * bond * std::sin(angle / 2)};
}

std::string_view name_of(Coulomb coulomb) {
  return coulomb_rows[static_cast<std::size_t>(coulomb)].name;
}

Coulomb find_coulomb(std::string_view name) {
  return find_row(coulomb_rows, name, "--coulomb").coulomb;
}

double default_ewald_beta(double cutoff) {
  double low = 0;
  double high = 8;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (std::erfc(middle) > 1e-5 ? low : high) = middle;
  }
  return high / cutoff;
}

}  // namespace forcebench
