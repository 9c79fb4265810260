#include "benchmarks/harness/workload.hpp"

#include "dynamics/pending_steps.hpp"
#include "systems/cases.hpp"

namespace forcebench {

std::optional<SystemSelection> selection_for(const SystemSelection& given,
                                             std::string_view kernel_potential) {
  if (!given.case_name.empty() || !given.input.empty() || !given.potential.empty()) {
    if (potential_name(given) == kernel_potential) return given;
    return std::nullopt;
  }
  for (const Case& row : built_in_cases()) {
    if (!row.is_default) continue;
    SystemSelection candidate = given;
    candidate.case_name = row.name;
    if (potential_name(candidate) == kernel_potential) return candidate;
  }
  return std::nullopt;
}

Workload::Workload(const SystemSelection& selection) : system(load_system(selection)) {
  run_pending_steps(system);
  reference = compute_reference(system);
}

}  // namespace forcebench
