#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "kernels/isa.hpp"
#include "kernels/kernel.hpp"
#include "kernels/precision.hpp"
#include "kernels/timed_loops.hpp"

namespace forcebench {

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

  // FAMILY/POTENTIAL/axes/isa:I/prec:P
  std::string name() const;
  // search/POTENTIAL/family:FAMILY/search_axes/isa:I/prec:P
  std::string search_name() const;
};

// Every kernel in this build, including those of ISAs that this CPU lacks.
const std::vector<KernelInfo>& registered_kernels();
// Those that are not among them, because the build's flags would make them wrong.
const std::vector<KernelInfo>& left_out_kernels();
inline constexpr const char* why_left_out =
    "cutoff:overflow needs infinities, and this build's flags assume that there are none";

// The kernels that can run this system on this CPU.
std::vector<const KernelInfo*> runnable_kernels(const System& system);

// These two throw InputError, with the reason, if there is no such runnable kernel.
const KernelInfo& find_kernel(const System& system, std::string_view name);
const KernelInfo& default_kernel(const System& system, Precision precision);
// The default among the kernels that a test admits; null if there is none.
const KernelInfo* best_kernel(const System& system, Precision precision,
                              const std::function<bool(const KernelInfo&)>& admits);

}  // namespace forcebench
