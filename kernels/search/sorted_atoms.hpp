#pragma once

#include "kernels/search/columns.hpp"

namespace forcebench {

// Two sets of columns as one: a system's own atoms, then those that only ever are j-atoms.
class SortedAtoms {
 public:
  // The arguments are those of Columns::build().
  void sort_own(std::span<const Vec3> positions, const Bounds& bounds, const Vec3& centre,
                double spacing, double z_spacing);
  void sort_others(std::span<const Vec3> positions, const Bounds& bounds, const Vec3& centre,
                   double spacing, double z_spacing);

  const Columns& own() const { return own_; }
  const Columns& others() const { return others_; }
  // The own atoms, then the others, numbered on from those.
  std::span<const std::uint32_t> order() const {
    return others_.order().empty() ? own_.order() : joint_order_;
  }
  double z_disorder() const;

  // Of a run of order().
  void copy_coordinates(int axis, std::size_t first, std::size_t count, float* to) const;
  // As Columns::find(), with the others' columns numbered on from the own ones.
  void find(const Bounds& region, double radius, std::vector<std::uint32_t>& found) const;

 private:
  Columns own_, others_;
  AlignedVector<std::uint32_t> joint_order_;
};

}  // namespace forcebench
