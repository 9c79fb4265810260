#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

bool opens_gro(const Opening& opening);
// The Gromos87 format.
Configuration read_gro(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
