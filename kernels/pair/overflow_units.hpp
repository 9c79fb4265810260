#pragma once

#include <optional>

#include "kernels/pair/constants.hpp"
#include "kernels/precision.hpp"
#include "kernels/stored_units.hpp"

namespace forcebench {

// Lennard-Jones of one type, in units in which the cutoff is the root of the largest number. Beyond
// it r^2 overflows to infinity and 1 / r^2 is zero, so a loop needs no comparison and no mask.
struct OverflowUnits {
  StoredUnits units;
  PairConstants constants;

  // Nothing if some pair inside the cutoff, or some position, could leave the range of numbers.
  static std::optional<OverflowUnits> of(const PairConstants& plain, Precision precision);
};

}  // namespace forcebench
