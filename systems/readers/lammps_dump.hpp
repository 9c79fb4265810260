#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/readers/text_reader.hpp"

namespace forcebench {

bool starts_lammps_dump(const Words& first_line);
Configuration read_lammps_dump(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
