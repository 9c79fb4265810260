#pragma once

namespace forcebench {

// An entry (i, j, k) of a Tersoff potential as the loops take it: four records of four values, each
// one adjacent gather. T is a number in the table, and a register in a loop.

template <class T>
struct TersoffRange {
  static constexpr int place = 0;
  T cutoff;  // R + D
  T rate;    // pi / 4D
  // The exponent in zeta is linear * x + cubic * x^3, with x = r_ij - r_ik.
  T linear, cubic;
};

template <class T>
struct TersoffAngle {
  static constexpr int place = 4;
  T gamma;
  T height;  // gamma c^2 / d^2
  T d_squared, h;
};

template <class T>
struct TersoffRadial {
  static constexpr int place = 8;
  T repulsion, repulsion_rate;    // A / 2, -lambda1
  T attraction, attraction_rate;  // B / 2, -lambda2
};

template <class T>
struct TersoffOrder {
  static constexpr int place = 12;
  T beta, n;
  T exponent;  // -1 / 2n
  T least;     // Below this, the n-th power of a number is lost beside 1.
};

inline constexpr int tersoff_entry_values = 16;
// Bounds on beta * zeta, which keep it inside the range of the hardware's estimates.
inline constexpr double least_tersoff_load = 1e-30, most_tersoff_load = 1e37;

}  // namespace forcebench
