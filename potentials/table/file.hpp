#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace forcebench::table {

// One table of a LAMMPS table file: at least two points, at rising distances above 0.
struct Section {
  std::string source;  // For messages.
  std::vector<double> r, energy, force;
  std::optional<std::array<double, 2>> force_slopes{};  // At the two ends.
  std::string units{};  // As the file's first line names them, if it does.

  // With no keyword, the file's only section. Throws InputError.
  static Section read(const std::string& path, std::string_view keyword);
};

}  // namespace forcebench::table
