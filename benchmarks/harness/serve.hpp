#pragma once

#include "benchmarks/harness/bench.hpp"
#include "benchmarks/harness/context.hpp"

namespace forcebench {

// Readies the process to take turns with others that start from this CPU. It comes before any
// thread is pinned and any array is made. Throws InputError.
void prepare_to_serve(int cpu);

// Loads and times benchmarks as the lines of the standard input ask, until that ends.
// docs/measuring.md has the requests and their answers.
void serve(Bench& bench, Counters& counters, const RunContext& context);

}  // namespace forcebench
