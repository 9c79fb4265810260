#pragma once

#include "systems/cases.hpp"

namespace forcebench {

// A cell is 1,000 rigid molecules in a cube, with velocities of its own at 300 K.
System water_case(const Cells& cells);
// Where the equilibration of the liquid starts; docs/water.md has the command.
System water_lattice_case(const Cells& cells);

}  // namespace forcebench
