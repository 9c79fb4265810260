#pragma once

#include <functional>

#include "potentials/catalogue.hpp"

namespace forcebench {

// Reads the input, once, and fills in what the user has left open: the potential above all. Where
// the caller cannot run that one, as `suits` says, but can run the default one, a file that holds
// only atoms gets the default. Throws InputError.
SystemSelection open_files(SystemSelection selection,
                           const std::function<bool(const SystemSelection&)>& suits = {});

// By --potential, or else by the potential file's name or content, or else the default.
const PotentialKind& named_potential(const SystemSelection& selection);

// `forcebench` has read --topology, and names in this variable a LAMMPS script that stands for it.
inline constexpr const char* topology_variable = "FORCEBENCH_TOPOLOGY";

}  // namespace forcebench
