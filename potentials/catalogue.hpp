#pragma once

#include "systems/setup/potential_kind.hpp"

namespace forcebench {

// The default first.
std::span<const PotentialKind> potential_kinds();
inline const PotentialKind& default_potential() { return potential_kinds().front(); }
// Of all kinds, each once.
std::vector<PotentialOption> potential_options();
const std::vector<Case>& built_in_cases();

// These two throw InputError, with the names that there are, if there is none of that name.
const PotentialKind& find_potential(std::string_view name);
const Case& find_case(std::string_view name);

}  // namespace forcebench
