#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/host/aligned_vector.hpp"
#include "systems/core/box.hpp"

namespace forcebench {

// Atoms binned into xy columns and sorted in z: the spatial order that every search starts from.
// Only columns that hold atoms are stored, so vacuum costs nothing.
class Columns {
 public:
  struct Column {
    std::uint32_t cell_x;
    std::uint32_t cell_y;
    std::uint32_t first;  // In order().
    std::uint32_t count;
    Bounds bounds;
  };

  // `bounds` are those of the positions; all that is stored is relative to `centre`. Atoms less
  // than about `z_spacing` apart in z may come in either order.
  void build(std::span<const Vec3> positions, const Bounds& bounds, const Vec3& centre,
             double spacing, double z_spacing);

  const Bounds& bounds() const { return bounds_; }
  std::span<const Column> columns() const { return columns_; }
  // The atoms, column after column, and their coordinates in that order.
  std::span<const std::uint32_t> order() const { return order_; }
  std::span<const float> coordinates(int axis) const { return coordinates_[axis]; }
  // How far an atom can lie below an earlier one of its column.
  double z_disorder() const { return order_.empty() ? 0 : bounds_.size().z / axes_[2].cells; }

  // Appends, in rising order, the columns whose bounds come within `radius` of the region.
  void find(const Bounds& region, double radius, std::vector<std::uint32_t>& found) const;

  // The density around the average atom, on the scale of `radius`. For a droplet that is far from
  // atoms over volume.
  static double local_density(std::span<const Vec3> positions, const Bounds& bounds, double radius);

 private:
  // Equal cells along one axis.
  struct Axis {
    double low = 0;
    double cells_per_length = 0;
    std::uint32_t cells = 1;

    static Axis spanning(double low, double high, double spacing);
    std::uint32_t cell_of(double coordinate) const;
  };
  struct SortItem {
    std::uint64_t key;
    std::uint32_t atom;
  };

  void sort_atoms(std::span<const Vec3> positions, const Vec3& centre);
  void form_columns(std::span<const Vec3> positions, const Vec3& centre);

  Bounds bounds_;
  std::array<Axis, 3> axes_;
  std::vector<Column> columns_;
  AlignedVector<SortItem> items_, spare_items_;
  AlignedVector<std::uint32_t> order_;
  std::array<AlignedVector<float>, 3> coordinates_;
};

// Searches work in f32, whose rounding must not lose a pair that an f64 kernel finds inside the
// radius.
double with_rounding_margin(double radius, const Bounds& bounds);

}  // namespace forcebench
