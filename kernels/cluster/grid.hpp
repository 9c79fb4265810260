#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/aligned_vector.hpp"
#include "kernels/cluster/views.hpp"
#include "systems/box.hpp"

namespace forcebench::cluster {

// Atoms in xy columns, sorted in z and cut into clusters. Only columns that hold atoms are stored,
// so vacuum costs nothing.
class Grid {
 public:
  struct Column {
    std::uint32_t cell_x;
    std::uint32_t cell_y;
    std::uint32_t first_slot;
    std::uint32_t atom_count;
    ClusterRange clusters;
    Bounds bounds;
  };

  // `radius` is the scale on which the density is judged.
  void build(std::span<const Vec3> positions, const ListShape& shape, double radius);

  // All stored coordinates are relative to this point, which spares f32 a bit or more.
  const Vec3& centre() const { return centre_; }
  const Bounds& bounds() const { return bounds_; }
  std::span<const Column> columns() const { return columns_; }
  std::size_t slot_count() const { return slot_count_; }
  // The atoms, column after column.
  std::span<const std::uint32_t> order() const { return order_; }
  GridView view() const;

  // Appends the indices of the columns whose bounds come within `radius` of the region.
  void find_columns(const Bounds& region, double radius, std::vector<std::uint32_t>& found) const;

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

  double local_density(std::span<const Vec3> positions, double radius) const;
  void sort_atoms(std::span<const Vec3> positions);
  void form_columns(const ListShape& shape);
  void fill_clusters(std::span<const Vec3> positions, int cluster_size);

  Vec3 centre_;
  Bounds bounds_;
  std::array<Axis, 3> axes_;
  std::vector<Column> columns_;
  std::size_t slot_count_ = 0;
  std::uint32_t empty_cluster_ = 0;
  AlignedVector<SortItem> items_, spare_items_;
  AlignedVector<std::uint32_t> order_;
  std::array<AlignedVector<float>, 3> position_, low_, high_;
};

}  // namespace forcebench::cluster
