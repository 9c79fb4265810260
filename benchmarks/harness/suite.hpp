#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/harness/cycles.hpp"
#include "benchmarks/harness/harness.hpp"
#include "benchmarks/harness/workload.hpp"
#include "kernels/check.hpp"

namespace forcebench {

// The benchmarks of one program. The library calls each many times and in any order: a system is
// loaded once, a kernel is checked once, and only the kernel that ran last keeps its list.
class Suite {
 public:
  // Registers a benchmark for each kernel that suits the selection, and loads nothing. The kernels
  // must be runnable on this CPU and outlive the suite.
  Suite(const std::vector<const KernelInfo*>& kernels, Measure measure,
        const SystemSelection& selection, bool in_milliseconds);
  Suite(const Suite&) = delete;
  Suite& operator=(const Suite&) = delete;
  ~Suite();

  // Loads the systems of these benchmarks, so that bad input is refused before any timing.
  void load(const std::vector<std::string>& names);

  // "NAME: cause" for each benchmark that has failed its check.
  std::vector<std::string> failures() const;

 private:
  struct Entry {
    const KernelInfo* info = nullptr;
    SystemSelection selection;
    const Workload* workload = nullptr;
    std::optional<CheckResult> check;
    std::optional<std::vector<KernelCounter>> kernel_counters;
  };

  void run(Entry& entry, benchmark::State& state);
  const CheckResult& prepare(Entry& entry);

  Measure measure_;
  CycleCounter cycle_counter_;
  std::map<std::string, Entry> entries_;       // By benchmark name.
  std::map<std::string, Workload> workloads_;  // By potential.
  const Entry* prepared_ = nullptr;
  std::unique_ptr<Kernel> kernel_;  // Of prepared_.
};

}  // namespace forcebench
