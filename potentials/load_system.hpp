#pragma once

#include "potentials/open_files.hpp"

namespace forcebench {

// A valid system with its atoms wrapped into the box. Throws InputError for anything else,
// including an option that does not apply. With ranks, a case is built shared, and a file is read
// whole.
System load_system(const SystemSelection& selection, const Ranks* ranks = nullptr);

// These build no atoms, and know of an input only after open_files(). They throw InputError for an
// unknown case or potential, and for an option that the potential does not take.
const PotentialKind& selected_potential(const SystemSelection& selection);
// What the loaded potential's name() will be.
std::string potential_name(const SystemSelection& selection);
// The case, or the input file's name in a form that is safe as the last part of a benchmark name.
std::string system_name(const SystemSelection& selection);

}  // namespace forcebench
