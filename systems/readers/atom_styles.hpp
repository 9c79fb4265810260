#pragma once

// The columns of the Atoms section in a LAMMPS data file.

#include <array>
#include <string_view>

#include "systems/text/text_reader.hpp"

namespace forcebench {

// The id comes first and the position last, before three optional image flags.
struct AtomStyle {
  std::string_view name;
  std::size_t type_column;
  std::size_t columns;
  std::size_t charge_column = 0;  // 0 for none.
  bool has_size = false;          // A diameter and a density follow the type.

  bool fits(std::size_t count) const { return count == columns || count == columns + 3; }
  bool has_molecules() const { return type_column == 2; }
};

// Of those that no line can tell apart, the first stands for all.
inline constexpr std::array atom_styles{
    AtomStyle{"atomic", 1, 5},  AtomStyle{"charge", 1, 6, 2},       AtomStyle{"molecular", 2, 6},
    AtomStyle{"full", 2, 7, 3}, AtomStyle{"sphere", 1, 7, 0, true}, AtomStyle{"bond", 2, 6},
    AtomStyle{"angle", 2, 6}};

// From "Atoms # full" or "Atoms # atomic/kk". Null for a comment that is prose.
const AtomStyle* style_in_heading(const TextReader& reader);

// Finds the style of a section that names none, by ruling out the others.
class StyleFinder {
 public:
  // From the section's first line.
  StyleFinder(const TextReader& reader, const Words& line, bool has_bonds);

  // One whose positions are in the right columns.
  const AtomStyle& any() const { return *left_.front(); }
  bool is_sure() const { return left_.size() == 1; }
  // `is_type` says whether each of the second and third word can be a type.
  void rule_out(const Words& line, const std::array<bool, 2>& is_type);
  // After the last line.
  const AtomStyle& verdict(bool has_masses) const;

 private:
  void doubt_image_flags(const Words& line) const;

  const TextReader& reader_;
  long first_line_;
  std::size_t columns_;
  std::vector<const AtomStyle*> left_;
};

}  // namespace forcebench
