#include "benchmarks/harness/suite.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "benchmarks/harness/reporters.hpp"
#include "systems/error.hpp"

namespace forcebench {
namespace {

// For each distinct search, the exact kernel of highest preference that uses it.
std::vector<const KernelInfo*> one_per_search(const std::vector<const KernelInfo*>& kernels) {
  const auto rank = [](const KernelInfo* info) {
    return std::pair(info->approximation_error == 0, info->preference);
  };
  std::vector<const KernelInfo*> chosen;
  std::map<std::string, std::size_t> place;
  for (const KernelInfo* info : kernels) {
    const auto [found, is_new] = place.try_emplace(info->search_name(), chosen.size());
    if (is_new) chosen.push_back(info);
    if (rank(info) > rank(chosen[found->second])) chosen[found->second] = info;
  }
  return chosen;
}

void evaluate(const KernelInfo& info, Kernel& kernel) {
  if (info.always_totals) {
    benchmark::DoNotOptimize(kernel.compute_forces_and_totals());
  } else {
    kernel.compute_forces();
  }
}

void add_cycles(const CycleCount& count, benchmark::State& state) {
  state.counters[counter::cycles] = count.cycles / static_cast<double>(state.iterations());
  if (count.instructions) state.counters[counter::ipc] = *count.instructions / count.cycles;
}

// The figures of Pall and Hess's tables and of MD-Bench. Each is left out if a figure that it needs
// is.
void add_pair_rates(benchmark::UserCounters& counters) {
  const double useful = counters.at(counter::useful_pairs);
  const double computed = counters.at(counter::computed_pairs);
  if (computed == 0) return;
  counters[counter::effective_pair_ratio] = useful / computed;
  if (!counters.contains(counter::cycles)) return;
  const double cycles = counters.at(counter::cycles);
  counters[counter::pairs_per_kcycle] = 1000 * computed / cycles;
  counters[counter::effective_pairs_per_kcycle] = 1000 * useful / cycles;
  if (counters.contains(counter::simd_iterations))
    counters[counter::cycles_per_simd_iteration] = cycles / counters.at(counter::simd_iterations);
  if (counters.contains(flops_per_pair_counter))
    counters[counter::flops_per_cycle] = counters.at(flops_per_pair_counter) * computed / cycles;
}

}  // namespace

Suite::Suite(const std::vector<const KernelInfo*>& kernels, Measure measure,
             const SystemSelection& selection, bool in_milliseconds)
    : measure_(measure) {
  const bool search = measure == Measure::search;
  for (const KernelInfo* info : search ? one_per_search(kernels) : kernels) {
    const std::optional<SystemSelection> own = selection_for(selection, info->potential);
    if (!own) continue;
    const std::string name =
        fmt::format("{}/case:{}", search ? info->search_name() : info->name(), system_name(*own));
    const auto [place, is_new] = entries_.try_emplace(name);
    if (!is_new) throw std::logic_error(fmt::format("two kernels are named {}", name));
    Entry& entry = place->second;
    entry.info = info;
    entry.selection = *own;
    auto* registered = benchmark::RegisterBenchmark(
        name.c_str(), [this, &entry](benchmark::State& state) { run(entry, state); });
    if (in_milliseconds) registered->Unit(benchmark::kMillisecond);
  }
  if (entries_.empty()) {
    throw InputError(fmt::format("this program has no kernel for the potential {} on this CPU",
                                 potential_name(selection)));
  }
}

Suite::~Suite() { benchmark::ClearRegisteredBenchmarks(); }

void Suite::load(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    Entry& entry = entries_.at(name);
    entry.workload = &workloads_.try_emplace(entry.info->potential, entry.selection).first->second;
  }
}

std::vector<std::string> Suite::failures() const {
  std::vector<std::string> lines;
  for (const auto& [name, entry] : entries_) {
    if (entry.check && !entry.check->passed()) {
      lines.push_back(fmt::format("{}: {}", name, entry.check->failure));
    }
  }
  return lines;
}

// Makes kernel_ the entry's kernel, with a ready list, unless it is known to be wrong.
const CheckResult& Suite::prepare(Entry& entry) {
  if (entry.check && (prepared_ == &entry || !entry.check->passed())) return *entry.check;
  const System& system = entry.workload->system;
  kernel_.reset();
  kernel_ = entry.info->make();
  prepared_ = &entry;
  kernel_->search(system);
  // A timed search reuses the buffers of the one before, so the checked list is such a one too.
  if (measure_ == Measure::search) kernel_->search(system);
  if (!entry.check) {
    entry.check = check_kernel(*entry.info, *kernel_, system, entry.workload->reference);
  }
  // Warms the caches for the first timed evaluation.
  if (measure_ == Measure::forces && entry.check->passed()) evaluate(*entry.info, *kernel_);
  return *entry.check;
}

void Suite::run(Entry& entry, benchmark::State& state) {
  const CheckResult& check = prepare(entry);
  if (!check.passed()) {
    state.SkipWithError(check.failure.c_str());
    return;
  }
  const Workload& workload = *entry.workload;
  cycle_counter_.start();
  if (measure_ == Measure::search) {
    for ([[maybe_unused]] auto iteration : state) kernel_->search(workload.system);
  } else {
    for ([[maybe_unused]] auto iteration : state) evaluate(*entry.info, *kernel_);
  }
  const std::optional<CycleCount> count = cycle_counter_.stop();

  state.counters[counter::atoms] = static_cast<double>(workload.system.atoms.size());
  state.counters[counter::useful_pairs] = static_cast<double>(workload.reference.useful_pairs);
  state.counters[counter::computed_pairs] = static_cast<double>(kernel_->computed_pairs());
  state.counters[counter::force_error] = check.force_error;
  if (count) add_cycles(*count, state);
  if (measure_ == Measure::forces) {
    if (!entry.kernel_counters) entry.kernel_counters = kernel_->counters();
    for (const auto& [name, value] : *entry.kernel_counters) state.counters[name] = value;
    add_pair_rates(state.counters);
  }
}

}  // namespace forcebench
