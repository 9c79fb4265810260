#pragma once

// Tells what a system was made of.

#include "benchmarks/harness/context.hpp"
#include "benchmarks/harness/json.hpp"
#include "benchmarks/harness/program.hpp"

namespace forcebench {

void print_warnings(const Invocation& invocation, const System& system);
void print_account(const System& system);
// A key for each fact, such as system_units, and system_warnings with a line for each.
void add_account(const System& system, RunContext& context);
// `facts`, each with a name, a value and a source, and `warnings`.
Json account_json(const System& system);

}  // namespace forcebench
