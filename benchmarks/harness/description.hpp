#pragma once

// What a build tells `forcebench` of itself, so that Python need not list it again.

#include <string>

#include "benchmarks/harness/context.hpp"
#include "benchmarks/harness/json.hpp"

namespace forcebench {

// The ISAs by rising preference, and the axes. A result holds it, so its report needs no binary.
Json vocabulary_json();

// What --describe prints.
std::string description_text(const RunContext& context, bool can_serve);

}  // namespace forcebench
