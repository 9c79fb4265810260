#include "kernels/search/sorted_atoms.hpp"

#include <algorithm>

#include "kernels/host/first_touch.hpp"

namespace forcebench {

void SortedAtoms::sort_own(std::span<const Vec3> positions, const Bounds& bounds,
                           const Vec3& centre, double spacing, double z_spacing) {
  own_.build(positions, bounds, centre, spacing, z_spacing);
}

void SortedAtoms::sort_others(std::span<const Vec3> positions, const Bounds& bounds,
                              const Vec3& centre, double spacing, double z_spacing) {
  others_.build(positions, bounds, centre, spacing, z_spacing);
  if (positions.empty()) return;
  const std::span<const std::uint32_t> own = own_.order();
  const std::span<const std::uint32_t> others = others_.order();
  resize_for_overwrite(joint_order_, own.size() + others.size());
  for_each_share(joint_order_.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < std::min(end, own.size()); ++k) joint_order_[k] = own[k];
    for (std::size_t k = std::max(begin, own.size()); k < end; ++k)
      joint_order_[k] = own.size() + others[k - own.size()];
  });
}

double SortedAtoms::z_disorder() const { return std::max(own_.z_disorder(), others_.z_disorder()); }

void SortedAtoms::copy_coordinates(int axis, std::size_t first, std::size_t count,
                                   float* to) const {
  const std::span<const float> own = own_.coordinates(axis);
  const std::size_t from_own = first < own.size() ? std::min(count, own.size() - first) : 0;
  if (from_own > 0) std::copy_n(own.begin() + first, from_own, to);
  if (from_own == count) return;
  std::copy_n(others_.coordinates(axis).begin() + (first + from_own - own.size()), count - from_own,
              to + from_own);
}

void SortedAtoms::find(const Bounds& region, double radius,
                       std::vector<std::uint32_t>& found) const {
  own_.find(region, radius, found);
  const std::size_t own_count = found.size();
  if (!others_.order().empty()) others_.find(region, radius, found);
  for (std::uint32_t& column : std::span(found).subspan(own_count)) column += own_.columns().size();
}

}  // namespace forcebench
