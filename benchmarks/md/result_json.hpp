#pragma once

#include <optional>
#include <string>

#include "dynamics/simulation.hpp"

namespace forcebench {

// The content of the --json file.
std::string result_json(const System& system, const KernelInfo& info,
                        std::optional<double> force_error, const RunResult& result);

}  // namespace forcebench
