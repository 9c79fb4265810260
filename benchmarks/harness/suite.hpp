#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "benchmarks/harness/bench.hpp"
#include "benchmarks/harness/harness.hpp"
#include "benchmarks/harness/workload.hpp"
#include "kernels/plugin/trial.hpp"

namespace forcebench {

// One evaluation in the form that the kernel's name says.
void evaluate(const KernelInfo& info, Kernel& kernel);

// Benchmarks of kernels on the chosen system. A system is loaded once. A kernel gets the whole
// check once, and its forces are compared again for each row.
class Suite {
 public:
  // Adds to a row after its timing.
  using MoreFigures = std::function<void(ResultRow&, Kernel&, const System&)>;

  Suite(Invocation invocation, Bench& bench, Measure measure, SystemSelection selection)
      : invocation_(std::move(invocation)),
        bench_(bench),
        measure_(measure),
        selection_(std::move(selection)) {}

  // Adds `name`/case:CASE if the kernel suits the selection, and loads nothing. The kernel must be
  // runnable on this CPU and outlive the suite.
  void add(const KernelInfo& info, const std::string& name, MoreFigures more = {});
  // The first that has been loaded, or null.
  const System* system() const {
    return workloads_.empty() ? nullptr : &workloads_.begin()->second.system;
  }

 private:
  struct Entry {
    const KernelInfo& info;
    MoreFigures more;
    double force_error = 0;
    std::uint64_t computed_pairs = 0;
    std::vector<KernelCounter> kernel_counters{};
  };

  void run(Entry& entry, ResultRow& row);
  const plugin::Trial* trial_for(const KernelInfo& info, const Workload& workload);
  std::unique_ptr<Kernel> set_up(const KernelInfo& info, const System& system) const;
  void add_figures(Entry& entry, const Workload& workload, Kernel& kernel, ResultRow& row);

  Invocation invocation_;
  Bench& bench_;
  Measure measure_;
  SystemSelection selection_;
  std::map<std::string, Workload> workloads_;  // By potential.
  std::map<std::string, plugin::Trial> trials_;
};

}  // namespace forcebench
