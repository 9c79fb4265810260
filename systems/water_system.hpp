#pragma once

#include "systems/selection.hpp"

namespace forcebench {

// Makes SPC/E water of atoms that come as O, H, H in the order of their ids: types, molecules,
// masses, parameters, units and run settings. Throws InputError if they are not such molecules.
void set_spce_defaults(System& system);
void apply_spce_options(const SystemSelection& selection, System& system);
// With no --coulomb: reaction field, or Ewald if --ewald-beta is given.
Coulomb selected_coulomb(const SystemSelection& selection);

}  // namespace forcebench
