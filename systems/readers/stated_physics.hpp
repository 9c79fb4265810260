#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "systems/core/units.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

// A value, and where a file gives it.
template <class T>
struct Stated {
  T value{};
  std::string source;
};

// The weights of pairs that are one, two and three bonds apart.
struct SpecialBonds {
  std::array<double, 3> lj{}, coulomb{};

  // From the arguments of LAMMPS' command. Throws InputError, with `source` before the cause.
  static SpecialBonds of(const Words& arguments, const std::string& source);
};

// A pair_coeff, or a line of a data file's coefficients.
struct Coefficients {
  std::vector<std::string> words;  // I, J and the values. A file's name is one that can be opened.
  std::string source;
  bool keeps_cutoff = true;  // A later pair_style resets it.
};

// What a file says of its physics, in LAMMPS' terms. Empty where it says nothing.
struct StatedPhysics {
  struct PairStyle {
    std::string name;  // With no accelerator's suffix.
    std::vector<std::string> arguments;
    std::string source;

    // None past the last. Throws InputError unless it is a length.
    std::optional<double> length(std::size_t place) const;
  };

  // A script defines a whole simulation, and a data file or a dump only parts of one.
  bool is_whole = false;
  std::optional<Stated<const Units*>> units;
  std::optional<Stated<int>> dimension;
  std::optional<Stated<std::array<bool, 3>>> periodic;
  std::optional<PairStyle> pair_style;
  std::vector<Coefficients> coefficients;
  std::optional<Stated<std::string>> mixing;
  std::optional<Stated<bool>> shifted;
  std::optional<Stated<SpecialBonds>> special_bonds;
  std::optional<Stated<double>> ewald_beta, dielectric, skin, timestep;
  // Given after the potential, so they replace those of its file. By type; 0 for none.
  std::vector<double> last_masses;
};

// Of LAMMPS' 2, *, 2* or 2*4: from 0, and without its end. Throws InputError, with `source` first.
std::pair<std::size_t, std::size_t> type_range(std::string_view word, std::size_t type_count,
                                               std::string_view source);
std::string without_accelerator(std::string_view style);
// From three of LAMMPS' boundary flags, such as p, s or fm. Throws InputError as above.
std::array<bool, 3> periodic_sides(const Words& flags, const std::string& source);

}  // namespace forcebench
