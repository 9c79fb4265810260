#pragma once

// The plain data that passes between Settle and its per-ISA arithmetic.

#include <cstddef>

namespace forcebench::settle {

// The rigid triangle, from its centre of mass.
struct Triangle {
  double hydrogen_share;  // Of the mass, for each of the two.
  double half_width, oxygen_height, hydrogen_depth;
};

// Molecules lie along the last index, and all of its places hold one.
struct alignas(64) Block {
  static constexpr std::size_t size = 32;
  // From the oxygen to each hydrogen, before and after a free move.
  double before[2][3][size], moved[2][3][size];
  // What makes the molecule rigid: for O, H and H. NaN if it has turned too far.
  double correction[3][3][size];
};

using Solver = void (*)(const Triangle& triangle, Block& block);

}  // namespace forcebench::settle
