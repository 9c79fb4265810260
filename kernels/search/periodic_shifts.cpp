#include "kernels/search/periodic_shifts.hpp"

#include <algorithm>

#include "kernels/search/extent.hpp"

namespace forcebench {

Bounds Fractions::around(std::span<const Vec3> positions, const Bounds& bounds,
                         double radius) const {
  if (positions.empty()) return {};
  const auto along_an_axis = [](const Vec3& v) {
    return std::ranges::count(std::array{v.x, v.y, v.z}, 0.0) == 2;
  };
  const Vec3 low = of(bounds.low);
  const Vec3 high = of(bounds.high);
  // In an upright box the bounds tell all, and save a pass over the atoms.
  const Bounds fractions = std::ranges::all_of(reciprocal_, along_an_axis)
                               ? joined({low, low}, {high, high})
                               : extent_of(positions, [this](const Vec3& r) { return of(r); });
  return {fractions.low - margin(radius), fractions.high + margin(radius)};
}

std::vector<Vec3> periodic_shifts(const Box& box, const Bounds& reach, double radius,
                                  ListKind kind) {
  // The most edges apart that two interacting atoms can be.
  const Vec3 apart = reach.size() - Fractions(box).margin(radius);
  std::array<int, 3> most{};
  for (int k = 0; k < 3; ++k) {
    if (box.periodic[k]) most[k] = static_cast<int>(std::max(apart[k], 0.0));
  }

  constexpr std::array<int, 3> none{};
  std::vector<Vec3> shifts{Vec3{}};
  for (int a = -most[0]; a <= most[0]; ++a) {
    for (int b = -most[1]; b <= most[1]; ++b) {
      for (int c = -most[2]; c <= most[2]; ++c) {
        const std::array<int, 3> image{a, b, c};
        if (kind == ListKind::half ? image > none : image != none) {
          shifts.push_back(a * box.edges[0] + b * box.edges[1] + c * box.edges[2]);
        }
      }
    }
  }
  return shifts;
}

}  // namespace forcebench
