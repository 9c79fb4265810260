#include "dynamics/rebuild_policy.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/host/threads.hpp"

namespace forcebench {

inline void RebuildPolicy::Farthest::take(double squared) {
  if (squared > second) [[unlikely]] {
    second = std::min(first, squared);
    first = std::max(first, squared);
  }
}

void RebuildPolicy::list_built(std::span<const Vec3> positions) {
  list_age_ = 0;
  farthest_.assign(thread_count(), {});
  if (every_ != 0) return;
  at_search_.resize(positions.size());
  for_each_part(thread_count(), [&](std::size_t part) {
    const auto [begin, end] = share_of(positions.size(), part, thread_count());
    std::copy(positions.begin() + begin, positions.begin() + end, at_search_.begin() + begin);
  });
}

void RebuildPolicy::begin_step() {
  ++list_age_;
  farthest_.assign(thread_count(), {});
}

void RebuildPolicy::moved(std::size_t first_atom, std::span<const Vec3> positions,
                          std::size_t part) {
  if (every_ != 0) return;
  const Vec3* start = at_search_.data() + first_atom;
  Farthest farthest = farthest_[part];
  for (std::size_t k = 0; k < positions.size(); ++k) {
    const Vec3 displacement = positions[k] - start[k];
    farthest.take(dot(displacement, displacement));
  }
  farthest_[part] = farthest;
}

bool RebuildPolicy::due() const {
  if (every_ != 0) return list_age_ >= every_;
  Farthest all;
  for (const Farthest& part : farthest_) {
    all.take(part.first);
    all.take(part.second);
  }
  if (ranks_ != nullptr) {
    const std::array own{all.first, all.second};
    all = {};
    for (const double squared : ranks_->gather_all(own)) all.take(squared);
  }
  return std::sqrt(all.first) + std::sqrt(all.second) > skin_;
}

}  // namespace forcebench
