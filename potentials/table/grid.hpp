#pragma once

#include "potentials/table/file.hpp"

namespace forcebench::table {

struct Resampling {
  std::optional<std::size_t> points;  // Else as many as it takes.
  double spacing = 0;                 // Of the atoms. It tells which distances matter.
};

// A section, taken at points that are evenly spaced in r^2, so that a kernel needs no root. Between
// two points, the energy and F / r are the cubics in r^2 that have their values and slopes.
struct Grid {
  struct Node {
    double value, slope;  // The slope is over one step.
  };

  std::string source;
  double first = 0, step = 0;  // Of r^2.
  std::vector<Node> energy{}, force_over_r{};

  // From the section's first distance to `cutoff`, by cubic splines in r. Warns if that is not
  // faithful to them. Throws InputError.
  static Grid of(const Section& section, double cutoff, const Resampling& resampling);
};

}  // namespace forcebench::table
