#pragma once

#include <initializer_list>

#include "systems/setup/case.hpp"

namespace forcebench {

// An FCC lattice for each of the types, each a quarter of the cell's diagonal past the last. The
// masses are 0.
System cubic_crystal(const Cells& cells, const Ranks* ranks, double edge,
                     std::vector<std::string> elements, std::initializer_list<std::int32_t> types);

// Moves each coordinate of a case by up to `most`, either way, alike for any number of ranks.
void jitter(System& system, double most);

}  // namespace forcebench
