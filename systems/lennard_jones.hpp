#pragma once

#include <vector>

namespace forcebench {

enum class Mixing { geometric, lorentz_berthelot };

// V(r) = 4 epsilon ((sigma/r)^12 - (sigma/r)^6) for r < cutoff, unshifted. One value per atom type.
// Both rules mix epsilon geometrically; Lorentz-Berthelot takes the arithmetic mean of sigma.
struct LennardJones {
  std::vector<double> epsilon{1.0};
  std::vector<double> sigma{1.0};
  Mixing mixing = Mixing::geometric;
};

}  // namespace forcebench
