#pragma once

#include <optional>
#include <string_view>

#include "kernels/reference/reference.hpp"
#include "systems/selection.hpp"

namespace forcebench {

// What kernels of one potential are timed on: the user's system if it has that potential, or, if
// the user named none, the potential's default case.
std::optional<SystemSelection> selection_for(const SystemSelection& given,
                                             std::string_view kernel_potential);

// A system ready to be timed, and its right answer.
struct Workload {
  explicit Workload(const SystemSelection& selection);

  System system;
  Reference reference;
};

}  // namespace forcebench
