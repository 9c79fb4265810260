#pragma once

#include <functional>

#include "benchmarks/harness/program.hpp"
#include "systems/core/ranks.hpp"

namespace forcebench {

// As run_program(). If a launcher such as mpirun has started several copies of the program, this
// starts MPI, gives the body the ranks, lets only the first rank print, and ends all ranks when one
// fails. Otherwise the ranks are null and MPI is not touched.
int run_on_ranks(int argc, char** argv,
                 const std::function<int(const Invocation&, const Ranks*)>& body);

}  // namespace forcebench
