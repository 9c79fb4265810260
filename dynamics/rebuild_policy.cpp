#include "dynamics/rebuild_policy.hpp"

#include <algorithm>
#include <cmath>

namespace forcebench {

void RebuildPolicy::list_built(std::span<const Vec3> positions) {
  list_age_ = 0;
  largest_squared_ = second_squared_ = 0;
  if (every_ == 0) at_search_.assign(positions.begin(), positions.end());
}

void RebuildPolicy::begin_step() {
  ++list_age_;
  largest_squared_ = second_squared_ = 0;
}

void RebuildPolicy::moved(std::size_t first_atom, std::span<const Vec3> positions) {
  if (every_ != 0) return;
  const Vec3* start = at_search_.data() + first_atom;
  double largest = largest_squared_;
  double second = second_squared_;
  for (std::size_t k = 0; k < positions.size(); ++k) {
    const Vec3 displacement = positions[k] - start[k];
    const double squared = dot(displacement, displacement);
    if (squared > second) [[unlikely]] {
      second = std::min(largest, squared);
      largest = std::max(largest, squared);
    }
  }
  largest_squared_ = largest;
  second_squared_ = second;
}

bool RebuildPolicy::due() const {
  if (every_ != 0) return list_age_ >= every_;
  return std::sqrt(largest_squared_) + std::sqrt(second_squared_) > skin_;
}

}  // namespace forcebench
