#pragma once

#include "systems/setup/potential_kind.hpp"

namespace forcebench::water {

// Makes SPC/E water of atoms that come as O, H, H in the order of their ids: types, molecules,
// masses, parameters, units and run settings. Throws InputError if they are not such molecules.
void set_spce_defaults(System& system);

std::span<const Case> cases();

// Whether an opened input is water, and the options leave it so.
bool recognises(const SystemSelection& selection);
bool is_in_angstroms(const Box& box, const Atoms& atoms);

}  // namespace forcebench::water
