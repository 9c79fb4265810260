#pragma once

// Moving whole atoms between ranks. None of these takes molecules.

#include "systems/core/system.hpp"

namespace forcebench {

// Makes a wrapped system that every rank has whole a shared one.
void keep_own_domain(System& system, const Ranks& ranks);

// Sends each atom of a shared, wrapped system to the rank whose domain it is in, however far.
void migrate(System& system);

// For output: on the first rank the whole of a shared system, and on the others none of its atoms.
// `forces`, if given, follow the atoms.
System gather_on_first_rank(const System& system, std::vector<Vec3>* forces = nullptr);

}  // namespace forcebench
