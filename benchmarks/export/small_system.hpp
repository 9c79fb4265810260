#pragma once

#include "kernels/interface/kernel_info.hpp"
#include "kernels/reference/reference.hpp"
#include "systems/setup/selection.hpp"

namespace forcebench {

struct SmallSystem {
  System system;
  Reference reference;
  std::string description;
};

// The user's system, on which a kernel that gave no forces would fail. Unless the user has sized
// it, it has a few hundred atoms at most. Throws InputError.
SmallSystem small_system_for(const KernelInfo& info, SystemSelection given);

}  // namespace forcebench
