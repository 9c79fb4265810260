#pragma once

// The plain data that passes between the family's shared code and its per-ISA loop.

#include "kernels/interface/precision.hpp"
#include "kernels/verlet/bond_views.hpp"

namespace forcebench::sw {

inline constexpr int most_elements = 64;

// The parameters of a bond, by the elements of its two ends. Each four are loaded together.
template <class T>
struct PairValues {
  T end, sigma, gamma_sigma, self;  // a sigma; lambda epsilon (1 - cos theta0)^2 of (i, j, j).
  T repulsion, attraction, p, q;    // A epsilon B / 2 and A epsilon / 2.
};

// lambda epsilon (cos theta - cos theta0)^2, as a polynomial in cos theta.
template <class T>
struct AngleValues {
  T square, linear, constant, unused;
};

struct ForceView : verlet::BondView {
  std::uint32_t element_count;
  bool usual_powers;  // Every p is 4 and every q is 0.
  // In the kernel's precision. A position's fourth value is its element * 2.
  const void* pairs;
  const void* angles;
  const void* reach_squared;
};

// Adds to the forces, those of ghosts included.
using ForceLoop = verlet::BondResult (*)(const ForceView&);

struct CompiledVariant {
  Precision precision;
  int width;
  std::size_t bond_bytes;  // Of scratch.
  ForceLoop one_element, mixture;
  int (*flops_per_bond)(bool usual_powers);
};

// Constant data, so that reading it runs no code of its ISA.
struct VariantTable {
  const CompiledVariant* rows;
  std::size_t row_count;
};

}  // namespace forcebench::sw
