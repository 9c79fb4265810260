#pragma once

// What potentials whose parameters are those of elements do alike with --potential-file.

#include "systems/core/system.hpp"
#include "systems/setup/selection.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

// False for a case that keeps its own parameters. Throws InputError if the file is needed.
bool has_potential_file(const SystemSelection& selection);

// A case lends its lattice to a file's only element, whichever that is.
void lend_lattice(const SystemSelection& selection, std::size_t file_elements, System& system);

// Fails if the current line, a file's first, declares other units than Angstrom and eV.
void require_metal_units(TextReader& reader);

}  // namespace forcebench
