#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "benchmarks/harness/context.hpp"
#include "benchmarks/harness/program.hpp"
#include "benchmarks/harness/system_options.hpp"
#include "kernels/registry/registry.hpp"

namespace forcebench {

class Bench;

// What one Google Benchmark program has of its own. Failures are InputErrors.
class BenchmarkSet {
 public:
  virtual ~BenchmarkSet() = default;

  virtual void add_options(CommandLine& command_line) = 0;
  // Whether it has a benchmark for this system that the filter would let through.
  virtual bool suits(const SystemSelection& /*selection*/, const std::string& /*filter*/) const {
    return true;
  }
  // Judges the options and loads nothing. False if it has answered one, and nothing is to be run.
  virtual bool add_benchmarks(const Invocation& invocation, Bench& bench) = 0;
  // Then it takes no turns, the CPU's counters say nothing, and with no device it has no
  // benchmarks.
  virtual bool runs_on_device() const { return false; }
  // After add_benchmarks().
  virtual void add_to_context(RunContext& /*context*/) const {}
  // After the benchmarks are loaded: one of their systems, or null.
  virtual const System* loaded_system() const { return nullptr; }
  // If writing to `path` would replace an input file.
  virtual void refuse_as_output(std::string_view option, const std::string& path) const {
    system.refuse_as_output(option, path);
  }

  SystemOptions system;  // A set that has a system adds these to its options.
};

// The whole main() of a Google Benchmark program. Returns the exit status.
int run_benchmarks(int argc, char** argv, const std::string& summary, BenchmarkSet& set);

enum class Measure {
  forces,  // One evaluation on a ready list, for each kernel.
  search,  // Kernel::search, for each distinct search_name().
};

struct BenchmarkProgram {
  std::string summary;  // For --help.
  std::vector<KernelInfo> kernels;
  Measure measure = Measure::forces;
};

std::vector<KernelInfo> kernels_of_family(std::string_view family);

// The same for a program that checks each of some kernels, then times it.
int run_benchmarks(int argc, char** argv, const BenchmarkProgram& program);

}  // namespace forcebench
