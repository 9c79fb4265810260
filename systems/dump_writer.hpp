#pragma once

#include <span>

#include "systems/output_file.hpp"
#include "systems/system.hpp"

namespace forcebench {

// Writes one LAMMPS dump frame of `id fx fy fz`, sorted by id, with digits enough to read every
// bit back. `forces` is in the order of the system's atoms. The caller commits the file.
void write_force_dump(OutputFile& file, const System& system, std::span<const Vec3> forces,
                      long step);

}  // namespace forcebench
