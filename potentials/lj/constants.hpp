#pragma once

namespace forcebench {

// What the calculators take from a system, apart from their per-atom values.
struct LjConstants {
  // One type: with q = scale / r^2, F/r = q^4 (q^3 - offset).
  double scale = 0;
  double offset = 0;
  // Mixtures keep s = sigma or its root per atom, and sigma_ij = (product s_i + mean) s_j + mean
  // s_i. (product, mean) is (1, 0) for the geometric rule and (0, 1/2) for Lorentz-Berthelot.
  double sigma_product = 0;
  double sigma_mean = 0;
  // 0 unless the energy is shifted. Then q at the cutoff for one type, 1 / cutoff^2 for a mixture,
  // and 1 by pair.
  double shift = 0;
};

}  // namespace forcebench
