#include "kernels/reference/neighbours.hpp"

#include <algorithm>

namespace forcebench {
namespace {

// Far more than the rounding error of any place, which also keeps cell numbers inside 64 bits.
double rounding_margin(const Box& box, std::span<const Vec3> positions, double radius) {
  const Bounds bounds = Bounds::of(positions);
  double size = radius + norm(bounds.low) + norm(bounds.high) + norm(box.origin);
  for (const Vec3& edge : box.edges) size += norm(edge);
  return 1e-12 * size;
}

std::int64_t round_down(double value) { return static_cast<std::int64_t>(std::floor(value)); }

}  // namespace

NeighbourGrid::NeighbourGrid(const Box& box, std::span<const Vec3> positions, double radius)
    : box_(box),
      positions_(positions),
      radius_(radius),
      reach_(radius + rounding_margin(box, positions, radius)),
      home_(positions.size()) {
  const std::array<Vec3, 3> inverse = box.reciprocal();
  for (auto atom = static_cast<std::uint32_t>(positions.size()); atom-- > 0;) {
    // The shifts that put the atom inside the box, and within reach of it.
    Triple home{};
    Triple low{};
    Triple high{};
    for (int k = 0; k < 3; ++k) {
      if (!box.periodic[k]) continue;
      const double fraction = dot(inverse[k], positions[atom] - box.origin);
      const double halo = reach_ * norm(inverse[k]);
      home[k] = -round_down(fraction);
      low[k] = -round_down(fraction + halo);
      high[k] = round_down(1 + halo - fraction);
    }
    home_[atom] = image_of(atom, home);
    for (std::int64_t a = low[0]; a <= high[0]; ++a) {
      for (std::int64_t b = low[1]; b <= high[1]; ++b) {
        for (std::int64_t c = low[2]; c <= high[2]; ++c) {
          const Image image = image_of(atom, {a, b, c});
          cells_[cell_of(image.place)].push_back(image);
        }
      }
    }
  }
}

void NeighbourGrid::find(std::uint32_t atom, Pairs pairs, std::vector<Neighbour>& found) const {
  found.clear();
  const Image& centre = home_[atom];
  const Triple middle = cell_of(centre.place);
  const bool once = pairs == Pairs::once;
  for (int around = 0; around < 27; ++around) {
    const auto cell = cells_.find(
        {middle[0] + around % 3 - 1, middle[1] + around / 3 % 3 - 1, middle[2] + around / 9 - 1});
    if (cell == cells_.end()) continue;
    for (const Image& image : cell->second) {
      if (once && image.atom < atom) break;
      const Vec3 rough = image.place - centre.place;
      if (dot(rough, rough) > reach_ * reach_) continue;
      // An atom's images at opposite shifts are the two ends of one pair.
      if (image.atom == atom &&
          (image.shift == centre.shift || (once && image.shift < centre.shift))) {
        continue;
      }
      const Neighbour neighbour = measure(centre, image);
      if (neighbour.distance_squared <= static_cast<long double>(radius_) * radius_) {
        found.push_back(neighbour);
      }
    }
  }
}

NeighbourGrid::Image NeighbourGrid::image_of(std::uint32_t atom, const Triple& shift) const {
  Vec3 place = positions_[atom];
  for (int k = 0; k < 3; ++k) place += static_cast<double>(shift[k]) * box_.edges[k];
  return {place, atom, shift};
}

NeighbourGrid::Triple NeighbourGrid::cell_of(const Vec3& place) const {
  return {round_down(place.x / reach_), round_down(place.y / reach_), round_down(place.z / reach_)};
}

Neighbour NeighbourGrid::measure(const Image& from, const Image& to) const {
  const auto along = [&](int axis) {
    long double offset =
        static_cast<long double>(positions_[to.atom][axis]) - positions_[from.atom][axis];
    for (int k = 0; k < 3; ++k) {
      const std::int64_t edges = to.shift[k] - from.shift[k];
      if (edges != 0) offset += static_cast<long double>(edges) * box_.edges[k][axis];
    }
    return offset;
  };
  const long double x = along(0);
  const long double y = along(1);
  const long double z = along(2);
  return {to.atom, {x, y, z}, x * x + y * y + z * z};
}

std::size_t NeighbourGrid::TripleHash::operator()(const Triple& triple) const {
  std::uint64_t hash = 0;
  for (const std::int64_t value : triple) hash = hash * 1000003 + static_cast<std::uint64_t>(value);
  return hash;
}

}  // namespace forcebench
