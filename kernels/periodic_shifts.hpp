#pragma once

#include <vector>

#include "kernels/list_kind.hpp"
#include "systems/system.hpp"

namespace forcebench {

// The lattice translations that can bring one atom within `radius` of another, the zero one first.
// A half list gets one of each opposite pair.
std::vector<Vec3> periodic_shifts(const System& system, double radius, ListKind kind);

}  // namespace forcebench
