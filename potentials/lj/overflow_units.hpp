#pragma once

#include <optional>

#include "kernels/interface/precision.hpp"
#include "kernels/storage/stored_units.hpp"
#include "potentials/lj/constants.hpp"

namespace forcebench {

// Lennard-Jones of one type, in units in which the cutoff is the root of the largest number. Beyond
// it r^2 overflows to infinity and 1 / r^2 is zero, so a loop needs no comparison and no mask.
struct OverflowUnits {
  StoredUnits units;
  LjConstants constants;

  // Nothing if some pair inside the cutoff, or some position, could leave the range of numbers.
  static std::optional<OverflowUnits> of(const LjConstants& plain, double cutoff,
                                         Precision precision);
};

}  // namespace forcebench
