#pragma once

namespace forcebench {

// The units in which a kernel keeps its numbers.
struct StoredUnits {
  double per_length = 1;  // A length of the system, times this, is a stored one.
  // A stored value, times one of these, is one of the system.
  double force = 1;
  double energy = 1;
};

}  // namespace forcebench
