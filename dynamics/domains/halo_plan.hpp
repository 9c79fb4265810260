#pragma once

#include "dynamics/domains/routes.hpp"
#include "kernels/interface/list_kind.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

// Which copies of its atoms a rank gives to which rank, itself included: periodic images are copies
// too. Each goes straight to its taker, so a domain may be thinner than the radius, or empty.
struct HaloPlan {
  struct Copy {
    std::uint32_t atom;
    Vec3 shift;
  };

  std::vector<Copy> copies;  // In the order of the routes.
  Routes routes;

  // For a shared system whose atoms are all in their domains. With a half list a domain takes
  // copies only from one of each two opposite directions.
  static HaloPlan of(const System& system, double radius, ListKind kind);

  // This rank's atoms, then the copies that it takes, in an open box. `halo` is left to the caller.
  System local_system(const System& system) const;
};

}  // namespace forcebench
