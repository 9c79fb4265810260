#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

bool opens_lammps_data(const Opening& opening);
// What LAMMPS' write_data writes. The file does not tell its boundaries; all are periodic.
Configuration read_lammps_data(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
