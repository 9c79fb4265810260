#pragma once

#include "systems/setup/case.hpp"

namespace forcebench::water {

// Makes SPC/E water of atoms that come as O, H, H in the order of their ids: types, molecules,
// masses, parameters, units and run settings. Throws InputError if they are not such molecules.
void set_spce_defaults(System& system);

std::span<const Case> cases();

}  // namespace forcebench::water
