#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "systems/core/box.hpp"

namespace forcebench {

using ExtendedVec3 = std::array<long double, 3>;

// One periodic image of an atom, seen from another atom or from itself.
struct Neighbour {
  std::uint32_t atom = 0;
  ExtendedVec3 offset{};  // From the central atom to this image.
  long double distance_squared = 0;
};

// The references' own search: every periodic image that can matter is made explicitly and put in a
// hashed grid of cubes. So it needs no minimum-image rule, and empty space costs nothing.
class NeighbourGrid {
 public:
  enum class Pairs { from_both_ends, once };

  // Atoms may lie outside the box. The positions must outlive the grid.
  NeighbourGrid(const Box& box, std::span<const Vec3> positions, double radius);

  // Replaces `found` with the images within the radius of an atom, other than the atom itself.
  void find(std::uint32_t atom, Pairs pairs, std::vector<Neighbour>& found) const;

 private:
  using Triple = std::array<std::int64_t, 3>;
  struct TripleHash {
    std::size_t operator()(const Triple& triple) const;
  };
  struct Image {
    Vec3 place;  // Rounded, so only good for ruling pairs out.
    std::uint32_t atom = 0;
    Triple shift{};  // In box edges, from the atom's given position.
  };

  Image image_of(std::uint32_t atom, const Triple& shift) const;
  Triple cell_of(const Vec3& place) const;
  Neighbour measure(const Image& from, const Image& to) const;

  Box box_;
  std::span<const Vec3> positions_;
  double radius_;
  double reach_;             // The radius, plus what rounding can do to a place.
  std::vector<Image> home_;  // By atom: its image inside the box.
  std::unordered_map<Triple, std::vector<Image>, TripleHash> cells_;  // Each by falling atom.
};

}  // namespace forcebench
