#pragma once

#include "systems/core/system.hpp"
#include "systems/writers/output_file.hpp"

namespace forcebench {

// Throws InputError if the system has no g(r).
void require_rdf_system(const System& system);

// g(r) of the system's atoms, as CSV.
void write_rdf(OutputFile& file, const System& system, std::size_t bins);

}  // namespace forcebench
