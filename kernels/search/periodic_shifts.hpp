#pragma once

#include <vector>

#include "kernels/interface/list_kind.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

// Coordinates along a box's edges, in units of those.
class Fractions {
 public:
  explicit Fractions(const Box& box) : reciprocal_(box.reciprocal()) {}

  Vec3 of(const Vec3& r) const {
    return {dot(reciprocal_[0], r), dot(reciprocal_[1], r), dot(reciprocal_[2], r)};
  }
  // The most that they change over this distance.
  Vec3 margin(double radius) const {
    return radius * Vec3{norm(reciprocal_[0]), norm(reciprocal_[1]), norm(reciprocal_[2])};
  }
  // Bounds on all points within `radius` of an atom. `bounds` are those of the positions.
  Bounds around(std::span<const Vec3> positions, const Bounds& bounds, double radius) const;

 private:
  std::array<Vec3, 3> reciprocal_;
};

// The lattice translations that can bring one atom within `radius` of another, the zero one first.
// A half list gets one of each opposite pair. `reach` is Fractions::around() the atoms.
std::vector<Vec3> periodic_shifts(const Box& box, const Bounds& reach, double radius,
                                  ListKind kind);

}  // namespace forcebench
