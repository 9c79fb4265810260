#include "kernels/search/sorted_atoms.hpp"

#include <algorithm>

#include "kernels/host/threads.hpp"

namespace forcebench {

void SortedAtoms::sort_own(std::span<const Vec3> positions, const Bounds& bounds,
                           const Vec3& centre, double spacing, double z_spacing) {
  own_.build(positions, bounds, centre, spacing, z_spacing);
}

void SortedAtoms::sort_others(std::span<const Vec3> positions, const Bounds& bounds,
                              const Vec3& centre, double spacing, double z_spacing) {
  others_.build(positions, bounds, centre, spacing, z_spacing);
  if (positions.empty()) return;
  joint_order_.assign(own_.order().begin(), own_.order().end());
  for (const std::uint32_t atom : others_.order())
    joint_order_.push_back(own_.order().size() + atom);
}

double SortedAtoms::z_disorder() const { return std::max(own_.z_disorder(), others_.z_disorder()); }

SlotRange SortedAtoms::columns_of_part(std::size_t part, std::size_t parts) const {
  const auto column_at = [&](std::size_t atom) {
    const auto found = std::ranges::partition_point(
        own_.columns(), [&](const Columns::Column& c) { return c.first + c.count / 2 < atom; });
    return static_cast<std::uint32_t>(found - own_.columns().begin());
  };
  const auto [begin, end] = share_of(own_.order().size(), part, parts);
  return {column_at(begin), column_at(end)};
}

void SortedAtoms::find(const Bounds& region, double radius,
                       std::vector<std::uint32_t>& found) const {
  own_.find(region, radius, found);
  const std::size_t own_count = found.size();
  if (!others_.order().empty()) others_.find(region, radius, found);
  for (std::uint32_t& column : std::span(found).subspan(own_count)) column += own_.columns().size();
}

}  // namespace forcebench
