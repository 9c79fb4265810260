#pragma once

#include <vector>

#include "potentials/tersoff/tersoff.hpp"
#include "potentials/tersoff/views.hpp"

namespace forcebench::tersoff {

// A potential as ForceView holds it, before rounding.
struct Parameters {
  Constants constants;
  std::vector<double> entries;
  std::vector<double> reach_squared;

  static Parameters of(const Tersoff& tersoff);
};

}  // namespace forcebench::tersoff
