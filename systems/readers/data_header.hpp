#pragma once

#include "systems/readers/frame.hpp"

namespace forcebench {

// What a LAMMPS data file has before its first section.
struct DataHeader {
  AtomCount atoms;
  std::int64_t types = 0;  // 0 if they are not counted.
  std::int64_t bonds = 0;
  std::vector<std::string> bonded_terms;  // Such as "12 angles".
  Box box;
  StatedPhysics physics;

  // Leaves the first section's heading in `words`.
  static DataHeader read(TextReader& reader, const ReadOptions& options, Words& words);
};

// Reads the next line's words, less its comment. False at the end of the file, or at a section's
// heading: a line with no digit to start a word.
bool next_data_entry(TextReader& reader, Words& words);
bool is_atom_count(const Words& words);

}  // namespace forcebench
