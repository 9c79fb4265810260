#pragma once

// The embedding function, on plain data.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/storage/slot_layout.hpp"

namespace forcebench::eam {

// Coefficients, from the constant one up, in the share of its interval that an argument is at.
using Cubic = std::array<double, 4>;

struct EmbeddingShape {
  std::size_t count = 0;  // Of cubics, for each element.
  double last = 0;
  double inverse_spacing = 0;

  // Adds F to the energy and returns F'.
  double slope(const auto& cubics, std::size_t element, double density, double& energy) const {
    const double x = density * inverse_spacing;
    // In this order a NaN takes the first interval.
    const auto k = static_cast<std::int32_t>(std::min(std::max(0.0, x), last));
    const Cubic& c = cubics[element * count + k];
    const double t = x - k;
    energy += c[0] + t * (c[1] + t * (c[2] + t * c[3]));
    return (c[1] + t * (2 * c[2] + 3 * t * c[3])) * inverse_spacing;
  }
};

struct EmbeddingView {
  EmbeddingShape shape;
  const Cubic* cubics;
  const std::uint32_t* offsets;  // Of the atoms.
  std::size_t atom_count;
  const Ghost* ghosts;  // In slots of four values, after the atoms'.
  std::size_t ghost_count;
  const std::uint32_t* elements;  // As in ForceView, or null.
  std::size_t element_step;
  std::size_t value_count;
  // In the kernel's precision, by offset.
  void* densities;
  void* slopes;
};

// All that happens between the two passes, on one thread and one rank. It is for an exported
// kernel, whose second pass must take what its own first pass found.
template <class Real, class Accumulator>
void embed_densities(const EmbeddingView& view) {
  auto* const densities = static_cast<Accumulator*>(view.densities);
  auto* const slopes = static_cast<Real*>(view.slopes);
  const auto own = [&](std::size_t ghost) { return 4 * (view.atom_count + ghost); };
  const auto owners = [&](std::size_t ghost) { return 4 * view.ghosts[ghost].owner_slot; };
  for (std::size_t k = 0; k < view.ghost_count; ++k) densities[owners(k)] += densities[own(k)];
  double energy = 0;
  for (std::size_t atom = 0; atom < view.atom_count; ++atom) {
    const std::uint32_t at = view.offsets[atom];
    const std::size_t element = view.elements ? view.elements[at] / view.element_step : 0;
    slopes[at] = static_cast<Real>(view.shape.slope(view.cubics, element, densities[at], energy));
  }
  for (std::size_t k = 0; k < view.ghost_count; ++k) slopes[own(k)] = slopes[owners(k)];
  std::fill_n(densities, view.value_count, 0);
}

}  // namespace forcebench::eam
