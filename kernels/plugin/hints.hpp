#pragma once

#include <span>
#include <string>

#include "kernels/judge/check.hpp"

namespace forcebench::plugin {

// The common mistake that a failed check looks like, or nothing. `earlier` are the right forces of
// the positions that the kernel saw before, if it saw others.
std::string hint_for(const CheckResult& failed, const KernelInfo& info, const System& system,
                     const Reference& reference, std::span<const Vec3> earlier = {});

}  // namespace forcebench::plugin
