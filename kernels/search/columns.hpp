#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/host/aligned_vector.hpp"
#include "kernels/search/cell_axis.hpp"
#include "kernels/search/radix_sort.hpp"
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

 private:
  template <class Key>
  void sort_atoms(RadixSort<Key>& sorter, std::span<const Vec3> positions, const Vec3& centre);
  // Of a run of the sorted atoms. Its first and last column may be parts of longer ones.
  template <class Item>
  std::vector<Column> form_columns(std::span<const Item> items, const Share& run,
                                   std::span<const Vec3> positions, Vec3 centre);
  void append_column(const Column& piece);
  int key_bits() const { return axes_[0].bits() + axes_[1].bits() + axes_[2].bits(); }

  Bounds bounds_;
  std::array<CellAxis, 3> axes_;
  std::vector<Column> columns_;
  // Short keys halve the sort's traffic. Only a very large or sparse system needs the long ones.
  RadixSort<std::uint32_t> short_sort_;
  RadixSort<std::uint64_t> long_sort_;
  AlignedVector<std::uint32_t> order_;
  std::array<AlignedVector<float>, 3> coordinates_;
};

// Searches work in f32, whose rounding must not lose a pair that an f64 kernel finds inside the
// radius.
double with_rounding_margin(double radius, const Bounds& bounds);

}  // namespace forcebench
