#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

bool opens_xyz(const Opening& opening);
// Plain or extended.
Configuration read_xyz(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
