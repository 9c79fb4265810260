#pragma once

#include "kernels/registry.hpp"

namespace forcebench {

// The judge's own Lennard-Jones kernel: a textbook loop in f64 on one thread, on the reference's
// search. It takes no flag of the kernels under test, so it gives the same bits in every build.
const KernelInfo& plain_kernel();

}  // namespace forcebench
