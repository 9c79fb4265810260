#include "systems/core/overlap.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace forcebench {
namespace {

// An atom, moved along the edges whose bits are set.
struct Image {
  double depth = 0;
  std::uint32_t atom = 0;
  unsigned edges = 0;
};

}  // namespace

std::optional<Overlap> find_overlap(const Box& box, std::span<const Vec3> positions,
                                    double tolerance) {
  const auto place = [&](std::uint32_t atom, unsigned edges) {
    Vec3 position = positions[atom];
    for (int k = 0; k < 3; ++k) {
      if (edges >> k & 1) position += box.edges[k];
    }
    return position;
  };

  // Atoms are swept along a unit vector to which no lattice plane is normal.
  const Vec3 direction = (1 / std::sqrt(6.0)) * Vec3{1, std::sqrt(2.0), std::sqrt(3.0)};
  const std::array<Vec3, 3> inverse = box.reciprocal();
  std::vector<Image> images;
  images.reserve(positions.size());
  for (std::uint32_t atom = 0; atom < positions.size(); ++atom) {
    unsigned touched_faces = 0;
    for (int k = 0; k < 3; ++k) {
      const double height = dot(inverse[k], positions[atom] - box.origin) / norm(inverse[k]);
      if (box.periodic[k] && height <= tolerance) touched_faces |= 1U << k;
    }
    for (unsigned edges = 0; edges <= touched_faces; ++edges) {
      if ((edges & ~touched_faces) == 0) {
        images.push_back({dot(direction, place(atom, edges)), atom, edges});
      }
    }
  }
  std::stable_sort(images.begin(), images.end(),
                   [](const Image& a, const Image& b) { return a.depth < b.depth; });

  for (auto a = images.begin(); a != images.end(); ++a) {
    for (auto b = a + 1; b != images.end() && b->depth - a->depth <= tolerance; ++b) {
      if (a->atom != b->atom &&
          norm(place(a->atom, a->edges) - place(b->atom, b->edges)) <= tolerance) {
        return Overlap{std::min(a->atom, b->atom), std::max(a->atom, b->atom),
                       a->edges != b->edges};
      }
    }
  }
  return std::nullopt;
}

}  // namespace forcebench
