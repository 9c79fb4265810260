#include "systems/core/domain_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace forcebench {

DomainGrid::DomainGrid(const Box& box, int ranks) : box_(box) {
  const std::array<Vec3, 3> reciprocal = box.reciprocal();
  double least = std::numeric_limits<double>::infinity();
  for (int a = ranks; a >= 1; --a) {
    for (int b = ranks / a; b >= 1 && ranks % a == 0; --b) {
      if (ranks / a % b != 0) continue;
      const Cell counts{a, b, ranks / a / b};
      // A face's area over the volume is 1 / thickness.
      double surface = 0;
      for (int k = 0; k < 3; ++k) surface += counts[k] * norm(reciprocal[k]);
      if (surface < least * (1 - 1e-9)) {
        least = surface;
        counts_ = counts;
      }
    }
  }
  for (int k = 0; k < 3; ++k) {
    cells_per_length_[k] = counts_[k] * reciprocal[k];
    cells_per_thickness_[k] = norm(cells_per_length_[k]);
  }
}

int DomainGrid::cell_along(int edge, const Vec3& position, double offset, bool inside) const {
  const double cell = std::floor(dot(cells_per_length_[edge], position - box_.origin) +
                                 offset * cells_per_thickness_[edge]);
  return static_cast<int>(inside ? std::clamp(cell, 0.0, counts_[edge] - 1.0) : cell);
}

DomainGrid::Cell DomainGrid::cell_of(const Vec3& position) const {
  return {cell_along(0, position, 0, true), cell_along(1, position, 0, true),
          cell_along(2, position, 0, true)};
}

std::array<DomainGrid::Cell, 2> DomainGrid::cells_near(const Vec3& position, double radius) const {
  std::array<Cell, 2> range{};
  for (int k = 0; k < 3; ++k) {
    range[0][k] = cell_along(k, position, -radius, !box_.periodic[k]);
    range[1][k] = cell_along(k, position, radius, !box_.periodic[k]);
  }
  return range;
}

}  // namespace forcebench
