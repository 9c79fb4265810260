#pragma once

#include "benchmarks/harness/context.hpp"
#include "benchmarks/harness/json.hpp"
#include "benchmarks/harness/library_flags.hpp"
#include "systems/writers/output_file.hpp"

namespace forcebench {

// Google Benchmark's context and ours, as in a result file.
Json whole_context(const RunContext& own);

// Runs the chosen benchmarks, to the console and to the file if there is one, as the flags say.
// JSON is always valid, has our context, and gives an error row no time.
void run_and_report(const LibraryFlags& flags, const RunContext& context, OutputFile* file,
                    bool context_only = false);

}  // namespace forcebench
