#pragma once

namespace forcebench {

struct CoulombConstants {
  // Reaction field: 1 / rc^3 and 3 / (2 rc).
  double field = 0;
  double field_offset = 0;

  // Ewald. The shift, erfc(beta rc) / rc, comes off the energy of a pair that is not excluded.
  double beta = 0;
  double shift = 0;
  double table_rows_per_r2 = 0;
  const void* force_table = nullptr;  // In the kernel's precision.
  const void* energy_table = nullptr;
};

// What the calculators take from a system, apart from their per-atom values.
struct ChargedConstants {
  double cutoff_squared = 0;

  CoulombConstants coulomb;
};

}  // namespace forcebench
