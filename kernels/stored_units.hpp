#pragma once

#include "kernels/totals.hpp"

namespace forcebench {

// The units in which a kernel keeps its numbers.
struct StoredUnits {
  double per_length = 1;  // A length of the system, times this, is a stored one.
  double force = 1;       // A stored force, times this, is one of the system.

  Totals restored(const Totals& stored) const {
    return {stored.energy / per_length * force, stored.virial / per_length * force};
  }
};

}  // namespace forcebench
