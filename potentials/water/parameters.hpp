#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "potentials/water/constants.hpp"
#include "potentials/water/water.hpp"

namespace forcebench {

// A water system's potential in the form that ChargedPair takes.
struct ChargedParameters {
  using Values = std::array<double, 3>;

  ChargedConstants constants;  // Without the addresses of the tables.
  Mixing mixing = Mixing::geometric;
  std::vector<Values> by_type;               // For the system's mixing rule.
  std::vector<std::vector<Values>> by_pair;  // For ByPairTable.
  std::vector<std::uint8_t> type_has_lj;
  double self_energy = 0;  // Of all atoms.

  // Throws InputError if beta is beyond what the system's form of Ewald can do.
  static ChargedParameters of(const System& system);
};

// Throws InputError if beta is beyond what analytical Ewald can do.
void require_fitted_beta(double beta, double cutoff, std::string_view way_on = "");

// The lines that TabulatedEwald looks up, out to the cutoff.
struct EwaldTables {
  std::vector<double> force, energy;

  static EwaldTables of(const ChargedConstants& constants);
};

// Bounds on the relative error of the Ewald correction, force and energy, before rounding. The f64
// fits are exact to rounding.
inline constexpr double ewald_table_error = 2e-6;
inline constexpr double ewald_f32_fit_error = 3e-7;

}  // namespace forcebench
