#include "benchmarks/harness/workload.hpp"

#include <fmt/core.h>

#include "dynamics/pending_steps.hpp"
#include "kernels/arithmetic_mode.hpp"
#include "systems/cases.hpp"

namespace forcebench {
namespace {

// Unless the user has chosen, water gets the kernel's kind of electrostatics.
std::optional<SystemSelection> if_runnable(SystemSelection selection,
                                           std::string_view kernel_potential) {
  const std::string potential = potential_name(selection);
  if (potential == kernel_potential) return selection;
  const bool ewald_kernel = kernel_potential == name_of(Coulomb::ewald) ||
                            kernel_potential == name_of(Coulomb::ewald_table);
  const bool water =
      potential == name_of(Coulomb::reaction_field) || potential == name_of(Coulomb::ewald);
  if (!ewald_kernel || !water || !selection.coulomb.empty()) return std::nullopt;
  selection.coulomb = kernel_potential;
  return selection;
}

// Water shares its programs with Lennard-Jones, but not its units or the size of its cells. So
// options of size and strength are water's only beside an option for charges.
bool is_meant_for(const SystemSelection& given, const Case& row) {
  const bool water = row.potential == "spce";
  if (!given.coulomb.empty() || given.ewald_beta) return water;
  if (is_many_body(row.potential))
    return given.epsilon.empty() && given.sigma.empty() && given.mixing.empty() && !given.cutoff;
  return !water || (given.cells.empty() && given.mass.empty() && given.epsilon.empty() &&
                    given.sigma.empty() && !given.cutoff && !given.skin);
}

}  // namespace

std::optional<SystemSelection> selection_for(const SystemSelection& given,
                                             std::string_view kernel_potential) {
  if (!given.case_name.empty() || !given.input.empty() || !given.potential.empty() ||
      !given.potential_file.empty()) {
    return if_runnable(given, kernel_potential);
  }
  for (const Case& row : built_in_cases()) {
    if (!row.is_default || !is_meant_for(given, row)) continue;
    SystemSelection candidate = given;
    candidate.case_name = row.name;
    if (auto runnable = if_runnable(candidate, kernel_potential)) return runnable;
  }
  return std::nullopt;
}

Workload::Workload(const SystemSelection& selection) : system(load_system(selection)) {
  run_pending_steps(system);
  reference = compute_reference(system);
  if (forces_cancel(system, reference)) displaced = Displaced::from(system, reference);
}

CheckResult Workload::check(const KernelInfo& info, Kernel& kernel) const {
  CheckResult result = check_kernel(info, kernel, system, reference);
  if (result.passed()) result.failure = check_pair_count(kernel.computed_pairs(), reference);
  if (!result.passed() || !displaced) return result;
  result.failure = displaced->check(info, kernel).failure;
  in_kernel_mode([&] {
    kernel.search(system);
    kernel.compute_forces();  // Some kernels count their pairs as they compute them.
  });
  return result;
}

void Workload::warn_if_no_pairs(const Invocation& invocation) const {
  if (reference.useful_pairs > 0) return;
  print_message(invocation,
                fmt::format("warning: no two atoms of {} are within the cutoff of {}, so its times "
                            "say nothing about a kernel; are both in the same unit?",
                            system.name, system.cutoff));
}

}  // namespace forcebench
