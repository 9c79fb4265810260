#pragma once

#include "systems/readers/configuration.hpp"

namespace forcebench {

// Gives the atoms of `file`, in their order, the types, masses, charges, bonds and parameters of a
// force field. `digest` is a LAMMPS script that has them in GROMACS' units, and `topology` the file
// that it stands for. Lines of the digest that start with "#! " name what it leaves out. Throws
// InputError.
void add_topology(const std::string& digest, const std::string& topology, Configuration& file);

}  // namespace forcebench
