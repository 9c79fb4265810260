#pragma once

namespace forcebench {

// Which calculator in kernels/pair a system needs.
enum class PairModel { lj_one_type, lj_mixture };

// The most values that a calculator keeps per atom.
inline constexpr int max_atom_parameters = 3;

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
struct PairConstants {
  double cutoff_squared = 0;

  // One type: with q = lj_scale / r^2, F/r = q^4 (q^3 - lj_offset).
  double lj_scale = 0;
  double lj_offset = 0;

  // Mixtures keep s = sigma or its root per atom, and sigma_ij = (product s_i + mean) s_j + mean
  // s_i. (product, mean) is (1, 0) for the geometric rule and (0, 1/2) for Lorentz-Berthelot.
  double sigma_product = 0;
  double sigma_mean = 0;

  CoulombConstants coulomb;
};

}  // namespace forcebench
