#pragma once

#include <functional>
#include <map>

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

// What the readers of all formats do alike with a frame. Errors are the reader's.

namespace forcebench {

// A header's promise of atoms, one a line.
struct AtomCount {
  std::int64_t atoms = 0;
  long line = 0;

  // From the current line.
  static AtomCount read(TextReader& reader);
  [[noreturn]] void fail_short(const TextReader& reader, std::int64_t found) const;
  [[noreturn]] void fail_long(const TextReader& reader) const;
};

bool is_count(const Words& line);

// Gathers atoms. It grows with what the file holds, never with what a header claims.
class FrameBuilder {
 public:
  FrameBuilder(const TextReader& reader, const ReadOptions& options, const AtomCount& count);
  // For a format that does not count its atoms.
  FrameBuilder(const TextReader& reader, const ReadOptions& options)
      : reader_(reader), options_(options) {}

  std::int32_t numbered_type(std::string_view word);
  std::int32_t named_type(std::string_view species);
  // With no id, atoms count from 1.
  void add(std::optional<std::int64_t> id, std::int32_t type, const Vec3& position,
           const Vec3& velocity);
  // These two are for every atom or for none.
  void add_charge(double charge) { frame_.atoms.charge.push_back(charge); }
  void add_mass(double mass);

  std::span<const Vec3> positions() const { return frame_.atoms.position; }
  Configuration finish(const Box& box);

 private:
  void require_unique_ids() const;

  const TextReader& reader_;
  const ReadOptions& options_;
  Configuration frame_;
  std::vector<double> masses_;  // By atom.
  std::vector<long> lines_;     // By atom.
  std::map<std::string, std::int32_t, std::less<>> type_of_species_;
};

// For a format whose numbers may wrap or start again, and are then no ids.
void use_as_ids_if_rising(std::vector<std::int64_t> numbers, Atoms& atoms);

// Gives each type the mean mass of its atoms, with a warning if they differ.
void weigh_types(std::span<const double> by_atom, const std::string& source, Configuration& frame);

// Fails unless it is one that a simulation could have.
double read_charge(const TextReader& reader, std::string_view word);
void require_valid_velocity(const TextReader& reader, const Vec3& velocity);
// Fails at the given line if the box is flat or too large.
void require_valid_box(const TextReader& reader, long line, const Box& box);
// Gives the zero edges, which must not be periodic, a direction and a length that holds the atoms.
void enclose_atoms(std::span<const Vec3> positions, Box& box);

// Takes the current line's word for LAMMPS' units, or leaves it out with a warning.
void state_units(const TextReader& reader, std::string_view style, StatedPhysics& physics);

[[noreturn]] void fail_no_frame(const TextReader& reader, long wanted, long frames);

}  // namespace forcebench
