#pragma once

#include <optional>
#include <string>
#include <vector>

#include "systems/core/system.hpp"

namespace forcebench {

// What a reader needs beyond the file.
struct ReadOptions {
  long frame = 0;
  std::optional<Vec3> box;            // Edge lengths, for a file with no cell.
  std::vector<std::string> elements;  // The order of types, for a file that names its species.
  bool needs_species = false;         // The potential depends on their names.
  std::string atom_style;             // Of a LAMMPS data file.
  // The potential's unit of length, for formats that have their own. None in reduced units.
  std::optional<double> angstroms_per_unit;
};

// One frame of a file: at least one atom, finite numbers, unique ids and a box with a volume.
struct Configuration {
  Box box;
  Atoms atoms;
  std::size_t type_count = 0;
  std::vector<std::string> species;  // By type; empty if the file numbers its types.
  std::vector<double> mass;          // By type; empty if the file has none.
};

// Takes the format from the file's name or, failing that, its content. Throws InputError.
Configuration read_configuration(const std::string& path, const ReadOptions& options);

}  // namespace forcebench
