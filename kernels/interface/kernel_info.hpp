#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "kernels/host/isa.hpp"
#include "kernels/interface/axis.hpp"
#include "kernels/interface/kernel.hpp"
#include "kernels/interface/precision.hpp"
#include "kernels/interface/timed_loops.hpp"

namespace forcebench {

// A kernel of the registry.
struct KernelInfo {
  std::string family;
  std::string potential;
  std::string axes;         // "tile:4x8/recip:exact"
  std::string search_axes;  // Kernels of a family that agree in these have the same list.
  Isa isa = Isa::scalar;
  Precision precision = Precision::f64;
  // `output:energy`: an evaluation is always compute_forces_and_totals().
  bool always_totals = false;
  // `recip:approx`: the relative error of its arithmetic. 0 for a kernel exact to rounding.
  double approximation_error = 0;
  // The relative error of a table or a fit that is part of the potential's definition here. Such a
  // kernel counts as exact.
  double model_error = 0;
  // Among the exact kernels of one potential, ISA and precision, the highest is the default.
  int preference = 0;
  // Call only if cpu_supports(isa).
  KernelFactory make;
  // The functions that a timed evaluation may run. The first is the one of the default case.
  std::vector<TimedLoop> loops{};
  // `asm:LABEL`: a byte that the edited loop sets when it is entered.
  const volatile char* edited_loop_ran = nullptr;
  bool needs_infinities = false;
  bool search_needs_isa = false;  // Else a dry run works on any CPU.
  std::span<const Axis> declared_axes{};
  // Its loop takes one root or reciprocal of each pair, by which `forcebench analyze` counts them.
  bool is_pair_loop = false;
  // Over the list. After each but the last, it exchanges a value for each atom through the halo.
  int passes = 1;
  // A pair is listed if one of a tile of so many i-atoms and j-atoms is in range.
  std::array<int, 2> tile{1, 1};
  bool has_dual_list = false;
  // A plug-in may give forces alone.
  bool has_totals = true;

  // FAMILY/POTENTIAL/axes/isa:I/prec:P
  std::string name() const;
  // search/POTENTIAL/family:FAMILY/search_axes/isa:I/prec:P
  std::string search_name() const;
};

}  // namespace forcebench
