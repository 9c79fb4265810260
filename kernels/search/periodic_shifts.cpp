#include "kernels/search/periodic_shifts.hpp"

#include <algorithm>

namespace forcebench {

Bounds Fractions::around(std::span<const Vec3> positions, double radius) const {
  if (positions.empty()) return {};
  Bounds bounds{of(positions[0]), of(positions[0])};
  for (const Vec3& position : positions) {
    const Vec3 fraction = of(position);
    for (int k = 0; k < 3; ++k) {
      bounds.low[k] = std::min(bounds.low[k], fraction[k]);
      bounds.high[k] = std::max(bounds.high[k], fraction[k]);
    }
  }
  return {bounds.low - margin(radius), bounds.high + margin(radius)};
}

std::vector<Vec3> periodic_shifts(const System& system, double radius, ListKind kind) {
  const Fractions fractions(system.box);
  return periodic_shifts(system.box, fractions.around(system.atoms.position, radius), radius, kind);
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
