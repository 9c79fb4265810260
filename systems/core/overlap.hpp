#pragma once

#include <optional>
#include <span>

#include "systems/core/box.hpp"

namespace forcebench {

struct Overlap {
  std::size_t first = 0;  // first < second
  std::size_t second = 0;
  bool through_boundary = false;
};

// Two atoms within `tolerance` of each other, if there are any. The positions must be wrapped, and
// the tolerance small against the box.
std::optional<Overlap> find_overlap(const Box& box, std::span<const Vec3> positions,
                                    double tolerance);

}  // namespace forcebench
