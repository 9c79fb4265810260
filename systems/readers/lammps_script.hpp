#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

bool opens_lammps_script(const Opening& opening);
// The system as it stands at the script's first run. Paths are relative to the script.
Configuration read_lammps_script(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
