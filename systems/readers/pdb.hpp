#pragma once

#include "systems/readers/configuration.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

bool opens_pdb(const Opening& opening);
// The Protein Data Bank's format, in Angstrom. No copies are made from a space group.
Configuration read_pdb(TextReader& reader, const ReadOptions& options);

}  // namespace forcebench
