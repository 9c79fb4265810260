#pragma once

#include "systems/setup/potential_kind.hpp"

namespace forcebench {

// Warns, with the likely cure, where a system from an input cannot be what its user meant. Its
// atoms must be wrapped.
void warn_of_nonsense(const SystemSelection& selection, const System& system);

}  // namespace forcebench
