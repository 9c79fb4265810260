#include "systems/core/box.hpp"

#include <algorithm>

namespace forcebench {

Box Box::orthogonal(const Vec3& lengths, bool periodic) {
  return {.origin = {},
          .edges = {Vec3{lengths.x, 0, 0}, Vec3{0, lengths.y, 0}, Vec3{0, 0, lengths.z}},
          .periodic = {periodic, periodic, periodic}};
}

double Box::volume() const { return std::abs(dot(edges[0], cross(edges[1], edges[2]))); }

std::array<Vec3, 3> Box::reciprocal() const {
  const double scale = 1 / dot(edges[0], cross(edges[1], edges[2]));
  return {scale * cross(edges[1], edges[2]), scale * cross(edges[2], edges[0]),
          scale * cross(edges[0], edges[1])};
}

void Box::wrap(std::span<Vec3> positions) const {
  const std::array<Vec3, 3> inverse = reciprocal();
  for (Vec3& position : positions) {
    const Vec3 relative = position - origin;
    for (int k = 0; k < 3; ++k) {
      const double fraction = dot(inverse[k], relative);
      if (periodic[k] && (fraction < 0 || fraction >= 1)) {
        position -= std::floor(fraction) * edges[k];
      }
    }
  }
}

Vec3 Box::nearest_image(Vec3 offset) const {
  const std::array<Vec3, 3> inverse = reciprocal();
  for (int k = 0; k < 3; ++k) {
    if (periodic[k]) offset -= std::round(dot(inverse[k], offset)) * edges[k];
  }
  return offset;
}

Bounds Bounds::of(std::span<const Vec3> positions) {
  if (positions.empty()) return {};
  Vec3 low = positions[0];
  Vec3 high = positions[0];
  for (const Vec3& p : positions) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  return {low, high};
}

}  // namespace forcebench
