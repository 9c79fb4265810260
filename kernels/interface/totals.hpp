#pragma once

namespace forcebench {

struct Totals {
  double energy = 0;  // Potential energy of the whole system.
  double virial = 0;  // Sum of r.f over pairs.

  Totals& operator+=(const Totals& other) {
    energy += other.energy;
    virial += other.virial;
    return *this;
  }
};

}  // namespace forcebench
