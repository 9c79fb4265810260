#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/readers/text_reader.hpp"

namespace forcebench {

// The Gromos87 format. Its first line is free text, so only a file's name tells it.
Configuration read_gro(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
