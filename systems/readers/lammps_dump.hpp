#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

bool opens_lammps_dump(const Opening& opening);
Configuration read_lammps_dump(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
