#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kernels/registry.hpp"

namespace forcebench {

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

// The whole main() of a Google Benchmark program: checks each kernel, then times it. Returns the
// exit status.
int run_benchmarks(int argc, char** argv, const BenchmarkProgram& program);

}  // namespace forcebench
