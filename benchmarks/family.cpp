// The program of each family of kernels.

#include "benchmarks/harness/programs.hpp"

int main(int argc, char** argv) {
  return forcebench::run_family_program(argc, argv, FORCEBENCH_FAMILY);
}
