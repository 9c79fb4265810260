#pragma once

#include <string>
#include <vector>

#include "benchmarks/md/options.hpp"

namespace forcebench {

// Fills what the command line has left open from the options' MD-Bench parameter files, of which a
// later one wins. Returns the warnings. Throws InputError, with the file and line.
std::vector<std::string> apply_parameter_files(MdOptions& options);

}  // namespace forcebench
