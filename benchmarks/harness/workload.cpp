#include "benchmarks/harness/workload.hpp"

#include <fmt/core.h>

#include "dynamics/pending_steps.hpp"
#include "kernels/host/arithmetic_mode.hpp"
#include "potentials/catalogue.hpp"

namespace forcebench {
namespace {

// Unless the user has chosen, a potential with several forms takes the kernel's. The default form
// is not forced, since another option may have ruled it out.
std::optional<SystemSelection> if_runnable(SystemSelection selection,
                                           std::string_view kernel_potential) {
  if (potential_name(selection) == kernel_potential) return selection;
  const PotentialForms& forms = selected_potential(selection).forms;
  if (std::ranges::count(forms.names, kernel_potential) == 0 ||
      kernel_potential == forms.names[0] || selection.has(forms.flag))
    return std::nullopt;
  selection.words[std::string(forms.flag)] = {std::string(kernel_potential)};
  return selection;
}

// Pair potentials share their programs with the default one, but not its units or the size of its
// cells. So options of size and strength are theirs only beside an option that is theirs alone.
bool is_meant_for(const SystemSelection& given, const PotentialKind& kind) {
  const std::vector<std::string_view> flags = potential_options_in(given);
  if (!std::ranges::all_of(flags, [&](std::string_view flag) { return kind.takes(flag); }))
    return false;
  const auto is_its_own = [](std::string_view flag) {
    return std::ranges::count_if(potential_kinds(),
                                 [&](const PotentialKind& one) { return one.takes(flag); }) == 1;
  };
  return &kind == &default_potential() || kind.by_element ||
         std::ranges::any_of(flags, is_its_own) ||
         (flags.empty() && given.cells.empty() && given.mass.empty() && !given.skin);
}

}  // namespace

std::optional<SystemSelection> selection_for(const SystemSelection& given,
                                             std::string_view kernel_potential) {
  if (!given.case_name.empty() || !given.input.empty() || !given.potential.empty() ||
      !given.potential_file.empty()) {
    return if_runnable(given, kernel_potential);
  }
  for (const Case& row : built_in_cases()) {
    if (!row.is_default || !is_meant_for(given, find_potential(row.potential))) continue;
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
