#pragma once

#include "systems/core/system.hpp"

namespace forcebench {

// Runs the steps that belong to a case's definition, if any are left, with the judge's own kernel
// and lists that miss no pair. The atoms end wrapped and in the order of their ids. Throws BlowUp.
void run_pending_steps(System& system);

}  // namespace forcebench
