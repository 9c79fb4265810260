#include "kernels/periodic_shifts.hpp"

#include <algorithm>
#include <limits>

namespace forcebench {
namespace {

// The most edges apart that two interacting atoms can be, along the edge with this reciprocal
// vector.
int reach(const std::vector<Vec3>& positions, const Vec3& reciprocal, double radius) {
  if (positions.empty()) return 0;
  double low = std::numeric_limits<double>::max();
  double high = -low;
  for (const Vec3& position : positions) {
    const double fraction = dot(reciprocal, position);
    low = std::min(low, fraction);
    high = std::max(high, fraction);
  }
  return static_cast<int>(high - low + radius * norm(reciprocal));
}

}  // namespace

std::vector<Vec3> periodic_shifts(const System& system, double radius, ListKind kind) {
  const Box& box = system.box;
  const std::array<Vec3, 3> reciprocal = box.reciprocal();
  std::array<int, 3> most{};
  for (int k = 0; k < 3; ++k) {
    if (box.periodic[k]) most[k] = reach(system.atoms.position, reciprocal[k], radius);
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
