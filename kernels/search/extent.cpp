#include "kernels/search/extent.hpp"

namespace forcebench {

Bounds extent_of(std::span<const Vec3> positions) {
  return extent_of(positions, [](const Vec3& position) { return position; });
}

}  // namespace forcebench
