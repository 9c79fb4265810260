#pragma once

#include <span>

#include "systems/core/system.hpp"
#include "systems/writers/output_file.hpp"

namespace forcebench {

// Each writes one frame, sorted by id, with digits enough to read every bit back. The caller
// commits the file.

// A LAMMPS dump of `id fx fy fz`. `forces` is in the order of the system's atoms.
void write_force_dump(OutputFile& file, const System& system, std::span<const Vec3> forces,
                      long step);
// A LAMMPS dump of `id type x y z vx vy vz`, wrapped into the box, and `mol` if there are
// molecules.
void write_atom_dump(OutputFile& file, const System& system, long step);
// A legacy VTK file of the same points, with their types and velocities.
void write_vtk(OutputFile& file, const System& system, long step);

}  // namespace forcebench
