#pragma once

#include <array>
#include <string_view>

namespace forcebench {

// The constants that tie a system's length, time, mass and energy together; all 1 in reduced units.
struct Units {
  std::string_view name = "lj";
  std::string_view style = "lj";  // As in --units, and in LAMMPS.
  double boltzmann = 1;           // Energy per temperature.
  double energy_per_mv2 = 1;      // Energy of a unit of mass times velocity squared.
  double pressure_factor = 1;     // Pressure of a unit of energy per volume.
  double electric_constant = 1;   // 1 / (4 pi epsilon_0), for elementary charges.
  // Its length, time and energy; 0 in reduced units.
  double angstroms = 0, picoseconds = 0, kilocalories_per_mole = 0;
  // Where neither the potential nor the user has others.
  double usual_dt = 0.005, usual_skin = 0.3;

  bool is_reduced() const { return angstroms == 0; }
  bool operator==(const Units& other) const { return name == other.name; }
};

inline constexpr Units reduced_units{};

// nm, ps, g/mol, kJ/mol, K and bar.
inline constexpr Units molecular_units{.name = "nm, ps, kJ/mol",
                                       .style = "GROMACS",
                                       .boltzmann = 0.00831446261815324,
                                       .energy_per_mv2 = 1,
                                       .pressure_factor = 16.6053906717385,
                                       .electric_constant = 138.935458,
                                       .angstroms = 10,
                                       .picoseconds = 1,
                                       .kilocalories_per_mole = 1 / 4.184,
                                       .usual_dt = 0.002,
                                       .usual_skin = 0.1};

// Angstrom, ps, g/mol, eV, K and bar.
inline constexpr Units metal_units{.name = "Angstrom, ps, eV",
                                   .style = "metal",
                                   .boltzmann = 8.617333262e-5,
                                   .energy_per_mv2 = 1.0364269656e-4,
                                   .pressure_factor = 1.602176634e6,
                                   .electric_constant = 14.399645,
                                   .angstroms = 1,
                                   .picoseconds = 1,
                                   .kilocalories_per_mole = 23.060549,
                                   .usual_dt = 0.001,
                                   .usual_skin = 2};

// Angstrom, fs, g/mol, kcal/mol, K and atm, with LAMMPS' constants.
inline constexpr Units real_units{.name = "Angstrom, fs, kcal/mol",
                                  .style = "real",
                                  .boltzmann = 0.0019872067,
                                  .energy_per_mv2 = 48.88821291 * 48.88821291,
                                  .pressure_factor = 68568.415,
                                  .electric_constant = 332.06371,
                                  .angstroms = 1,
                                  .picoseconds = 0.001,
                                  .kilocalories_per_mole = 1,
                                  .usual_dt = 1,
                                  .usual_skin = 2};

inline constexpr std::string_view unit_styles = "lj, real or metal";

// Null unless it is one of those.
inline const Units* units_of_style(std::string_view style) {
  for (const Units* units : std::array{&reduced_units, &real_units, &metal_units}) {
    if (units->style == style) return units;
  }
  return nullptr;
}

}  // namespace forcebench
