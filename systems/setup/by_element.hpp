#pragma once

// What potentials whose parameters are those of elements do alike with --potential-file.

#include "systems/core/system.hpp"
#include "systems/setup/selection.hpp"

namespace forcebench {

// False for a case that keeps its own parameters. Throws InputError if the file is needed.
bool has_potential_file(const SystemSelection& selection);

// Names the types that the user has not: a case lends its lattice to a file's only element,
// whichever that is, and the comments of an input choose among several.
void settle_elements(const SystemSelection& selection, std::span<const std::string> available,
                     System& system);

// As energy_scale(), with a warning where the file's units are a guess.
double element_energy_scale(const std::string& tag, const System& system, const std::string& file);

// Of the types' elements, once they are settled.
void note_elements(const SystemSelection& selection, const std::string& files, System& system);

}  // namespace forcebench
