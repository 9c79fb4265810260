#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/readers/text_reader.hpp"

namespace forcebench {

bool starts_xyz(const Words& first_line);
// Plain or extended.
Configuration read_xyz(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
