#include "benchmarks/harness/harness.hpp"

int main(int argc, char** argv) {
  return forcebench::run_benchmarks(argc, argv,
                                    {.summary = "Checks and times the pair searches.",
                                     .kernels = forcebench::registered_kernels(),
                                     .measure = forcebench::Measure::search});
}
