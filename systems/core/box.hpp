#pragma once

#include <array>
#include <span>

#include "systems/core/vec3.hpp"

namespace forcebench {

// A parallelepiped in any orientation. Its edges span a volume even where it is not periodic;
// along such an edge atoms may lie anywhere.
struct Box {
  Vec3 origin;
  std::array<Vec3, 3> edges{};
  std::array<bool, 3> periodic{};

  static Box orthogonal(const Vec3& lengths, bool periodic);

  double volume() const;
  // dot(reciprocal()[k], r - origin) is the fraction of edge k at r; 1 / norm(reciprocal()[k]) is
  // the distance between the two faces that edge k joins.
  std::array<Vec3, 3> reciprocal() const;
  // Moves each position into the box by whole periodic edges.
  void wrap(std::span<Vec3> positions) const;
  // The shortest image of an offset, if that is shorter than half the box is thick.
  Vec3 nearest_image(Vec3 offset) const;
};

// The axis-aligned bounds of a set of positions; both corners are zero for an empty set.
struct Bounds {
  Vec3 low;
  Vec3 high;

  static Bounds of(std::span<const Vec3> positions);
  Vec3 centre() const { return 0.5 * (low + high); }
  Vec3 size() const { return high - low; }
};

}  // namespace forcebench
