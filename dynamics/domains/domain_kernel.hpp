#pragma once

#include <memory>

#include "kernels/interface/kernel.hpp"
#include "kernels/reference/reference.hpp"

namespace forcebench {

// Makes any kernel one for a shared system, whose atoms must be in their domains at a search. It
// exchanges the halo around each evaluation, and its totals are those of the whole system.
std::unique_ptr<Kernel> across_domains(std::unique_ptr<Kernel> inner);

// As compute_reference(), for a shared system: the forces on this rank's atoms, and the whole
// system's totals. No rank needs more than its domain and a wide halo.
Reference compute_domain_reference(const System& system);

}  // namespace forcebench
