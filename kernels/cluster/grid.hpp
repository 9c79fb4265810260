#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/cluster/views.hpp"
#include "kernels/host/aligned_vector.hpp"
#include "kernels/search/sorted_atoms.hpp"

namespace forcebench::cluster {

// Columns of atoms, cut into clusters.
class Grid {
 public:
  struct Column {
    std::uint32_t first_slot;
    std::uint32_t atom_count;
    std::uint32_t end_slot;  // With padding.
    ClusterRange clusters;
    Bounds bounds;
  };

  // `radius` is the scale on which the density is judged. The last atoms, a halo, get the last
  // columns to themselves.
  void build(std::span<const Vec3> positions, const ListShape& shape, double radius,
             std::size_t halo_size = 0);
  // One column of the atoms as they come, which cannot be searched. Only for a new grid.
  void keep_order(std::uint32_t atom_count, const ListShape& shape);
  // Within each run of `group` slots, which must divide n, moves the atoms of marked types to the
  // front. No cluster changes its atoms.
  void put_first(std::span<const std::uint8_t> marked, std::span<const std::int32_t> type,
                 std::uint32_t group);

  // All stored coordinates are relative to this point, which spares f32 a bit or more.
  const Vec3& centre() const { return centre_; }
  const Bounds& bounds() const { return sorted_.own().bounds(); }
  std::span<const Column> columns() const { return columns_; }
  std::size_t slot_count() const { return slot_count_; }
  // The atoms, column after column.
  std::span<const std::uint32_t> order() const {
    return regrouped_.empty() ? sorted_.order() : regrouped_;
  }
  // Calls visit(atom, slot) in that order.
  void for_each_atom(auto visit) const {
    const std::uint32_t* atom = order().data();
    for (const Column& column : columns_) {
      for (std::uint32_t k = 0; k < column.atom_count; ++k) visit(*atom++, column.first_slot + k);
    }
  }
  GridView view() const;
  SlotRange columns_of_part(std::size_t part, std::size_t parts) const {
    return sorted_.columns_of_part(part, parts);
  }

  // Appends the indices of the columns whose bounds come within `radius` of the region.
  void find_columns(const Bounds& region, double radius, std::vector<std::uint32_t>& found) const {
    sorted_.find(region, radius, found);
  }

 private:
  void assign_slots(std::uint32_t block, std::uint32_t n);
  void fill_clusters(std::uint32_t n);

  Vec3 centre_;
  SortedAtoms sorted_;
  std::vector<std::uint32_t> regrouped_;  // The order after put_first().
  std::vector<Column> columns_;
  std::size_t slot_count_ = 0;
  std::uint32_t empty_cluster_ = 0;
  std::array<AlignedVector<float>, 3> position_, low_, high_;
};

}  // namespace forcebench::cluster
