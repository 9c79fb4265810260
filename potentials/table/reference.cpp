#include <fmt/format.h>

#include <cmath>

#include "potentials/table/table.hpp"
#include "systems/core/error.hpp"

namespace forcebench {
namespace table {
namespace {

struct Interpolated {
  long double value;
  // Bounds over the step.
  double size, slope;
};

// By Hermite's basis, at a share t of the step from a to b.
Interpolated between(const Grid::Node& a, const Grid::Node& b, long double t) {
  const long double u = 1 - t;
  return {
      u * u * ((1 + 2 * t) * a.value + t * a.slope) + t * t * ((1 + 2 * u) * b.value - u * b.slope),
      std::max(std::abs(a.value), std::abs(b.value)),
      std::max({std::abs(a.slope), std::abs(b.slope), 1.5 * std::abs(b.value - a.value)})};
}

}  // namespace
}  // namespace table

PairTerms Tabulated::terms(const AtomPair& pair) const {
  const table::Grid& grid = *pairs(pair.a, pair.b).values.grid;
  const long double steps = (pair.r * pair.r - grid.first) / grid.step;
  const auto r = static_cast<double>(pair.r);
  if (!(steps >= 0)) {
    throw InputError(
        fmt::format("{}: the table starts at {:g}, but two atoms of the types {} and {} are {:g} "
                    "apart",
                    grid.source, std::sqrt(grid.first), pair.a + 1, pair.b + 1, r));
  }
  const auto k = static_cast<std::size_t>(std::min<long double>(steps, grid.energy.size() - 2));
  const auto energy = table::between(grid.energy[k], grid.energy[k + 1], steps - k);
  const auto pull = table::between(grid.force_over_r[k], grid.force_over_r[k + 1], steps - k);
  const double steps_per_length = 2 * r / grid.step;
  // A file's two columns need not agree, and the energy's slope also bounds the virial's error.
  return {
      .energy = energy.value,
      .force = pull.value * pair.r,
      .energy_slope = std::max(energy.slope * steps_per_length, pull.size * r) + energy.size / r,
      .force_slope = pull.slope * steps_per_length * r + pull.size};
}

}  // namespace forcebench
