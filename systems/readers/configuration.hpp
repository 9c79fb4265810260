#pragma once

#include <optional>
#include <string>
#include <vector>

#include "systems/core/system.hpp"
#include "systems/readers/stated_physics.hpp"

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
  std::vector<double> mass;          // By type; empty if the file has none, and 0 for one it lacks.
  std::string mass_source;
  std::vector<std::string> likely_elements;  // By type, from comments; empty if there are none.
  // Its units of length and of time, or 0 where the format has none.
  double angstroms = 0, picoseconds = 0;
  bool tells_boundaries = true;
  std::vector<CovalentBond> bonds;  // Between places in `atoms`.
  // By atom: how many edges away its molecule has it. Empty if all are 0.
  std::vector<Vec3> image;
  std::array<int, 3> copies{1, 1, 1};  // Along each edge; still to be made.
  StatedPhysics physics;
  std::vector<std::string> files;  // The others that were read, or that the file names.
  std::vector<Warning> warnings;   // Of the reading.
};

// Makes the copies, with the ids that LAMMPS gives them. Throws InputError if they are too many.
void replicate(Configuration& file, std::string_view source);

// Takes the format from the file's name or, failing that, its content. Throws InputError.
Configuration read_configuration(const std::string& path, const ReadOptions& options);

}  // namespace forcebench
