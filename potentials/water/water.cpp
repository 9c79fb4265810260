#include "potentials/water/water.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "systems/core/named_rows.hpp"

namespace forcebench {

Water Water::spce(double cutoff) {
  constexpr double c6 = 0.0026173456;
  constexpr double c12 = 2.634129e-6;
  constexpr double bond = 0.1;
  constexpr double angle = 109.47 * std::numbers::pi / 180;
  Water water;
  water.charge = {-0.8476, 0.4238};
  water.lj = LennardJones({c6 * c6 / (4 * c12), 0}, {std::sqrt(std::cbrt(c12 / c6)), 0});
  water.ewald_beta = default_ewald_beta(cutoff);
  water.oh_distance = bond;
  water.hh_distance = 2 * bond * std::sin(angle / 2);
  return water;
}

std::string_view Water::name() const { return name_of(coulomb); }

std::string_view name_of(Coulomb coulomb) { return coulomb_names[static_cast<int>(coulomb)]; }

Coulomb find_coulomb(std::string_view name) {
  struct Named {
    std::string_view name;
    Coulomb coulomb;
  };
  std::vector<Named> all;
  for (const Coulomb coulomb : {Coulomb::reaction_field, Coulomb::ewald, Coulomb::ewald_table})
    all.push_back({name_of(coulomb), coulomb});
  return find_row(all, name, "--coulomb").coulomb;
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
