#pragma once

#include <algorithm>

#include "kernels/host/threads.hpp"
#include "systems/core/box.hpp"

namespace forcebench {

inline Bounds joined(const Bounds& a, const Bounds& b) {
  return {
      {std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y), std::min(a.low.z, b.low.z)},
      {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y), std::max(a.high.z, b.high.z)}};
}

// The bounds of what `map` makes of the positions, found by all threads.
Bounds extent_of(std::span<const Vec3> positions, const auto& map) {
  if (positions.empty()) return {};
  const Bounds first{map(positions[0]), map(positions[0])};
  const auto of_share = [&](std::size_t begin, std::size_t end) {
    Bounds bounds = first;
    for (const Vec3& position : positions.subspan(begin, end - begin)) {
      const Vec3 point = map(position);
      bounds = joined(bounds, {point, point});
    }
    return bounds;
  };
  Bounds bounds = first;
  for (const Bounds& share : results_of_shares(positions.size(), of_share))
    bounds = joined(bounds, share);
  return bounds;
}

// Bounds::of(), by all threads.
Bounds extent_of(std::span<const Vec3> positions);

}  // namespace forcebench
