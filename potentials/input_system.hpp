#pragma once

// A system from an opened input. Both throw InputError.

#include "systems/setup/potential_kind.hpp"

namespace forcebench {

// Its atoms, box and units, and the potential's defaults.
System start_from_input(const SystemSelection& selection, const PotentialKind& potential);
// After the potential's options: the masses and run settings, and what has found no use.
void finish_from_input(const SystemSelection& selection, const PotentialKind& potential,
                       System& system);

}  // namespace forcebench
