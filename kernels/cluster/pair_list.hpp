#pragma once

#include <vector>

#include "kernels/cluster/exclusions.hpp"
#include "kernels/cluster/grid.hpp"
#include "kernels/cluster/views.hpp"
#include "kernels/host/aligned_vector.hpp"
#include "kernels/interface/index_rows.hpp"
#include "kernels/search/work_shares.hpp"
#include "kernels/storage/slot_layout.hpp"
#include "systems/core/system.hpp"

namespace forcebench::cluster {

// The entries of one thread.
struct alignas(64) ListPart {
  // Longer than their counts, and kept from one search to the next.
  AlignedVector<Entry> entries;
  AlignedVector<std::uint32_t> j_offsets;
  AlignedVector<std::uint64_t> masks;
  std::size_t entry_count = 0;
  std::size_t j_count = 0;
  std::size_t mask_count = 0;
  std::vector<std::uint64_t> masks_with_exclusions;
  SlotRange own{};
  SlotSet reached;
  Exclusions::Partners partners;

  // Scratch of the column being searched.
  std::vector<std::uint32_t> found_columns;
  std::vector<ClusterRange> ranges;
  AlignedVector<std::uint32_t> candidates, reached_by;
};

// The tiles that hold at least one pair within the list radius.
class PairList {
 public:
  PairList(const ListShape& shape, ColumnSearch search_column)
      : shape_(shape), search_column_(search_column) {}

  // With `type_has_lj`, each tile's i-atoms that have LJ come first.
  void build(const System& system, std::span<const std::uint8_t> type_has_lj = {});
  // After build(), gives the list the masks that the loops with exclusions take.
  void add_exclusions(const System& system, bool sorted);
  // In place of both, for StubKernel::take_list(). With `masked`, every step has two open masks.
  void assign(const IndexRows& list, bool masked);

  std::span<const Vec3> shifts() const { return shifts_; }
  template <class Real>
  std::vector<Real> shift_values(double scale = 1) const {
    std::vector<Real> values;
    for (const Vec3& shift : shifts_) {
      for (int k = 0; k < 3; ++k) values.push_back(static_cast<Real>(scale * shift[k]));
    }
    return values;
  }
  const Grid& grid() const { return grid_; }
  SlotLayout layout() const;
  ArrayShape array_shape() const {
    const auto n = static_cast<std::uint32_t>(shape_.n);
    return {.stride = static_cast<std::uint32_t>(shape_.stride), .cluster_size = n, .plane = n};
  }
  std::size_t part_count() const { return parts_.size(); }
  std::size_t listed_clusters(std::size_t part = 0) const { return parts_[part].j_count; }
  std::span<const Exclusions::BondedPair> bonded_pairs(std::size_t part) const {
    return parts_[part].partners.listed;
  }
  // Of a cluster that holds no atom.
  std::uint32_t empty_offset() const {
    return offset_of_slot(grid_.view().empty_cluster * shape_.n, shape_);
  }
  // Leaves the constants and the arrays in the kernel's precision for the caller to fill in.
  ForceView view(std::size_t part_index = 0) const;

 private:
  void search_part(ListPart& part, const SlotRange& slots, double radius) const;
  void count_work(const ListPart& part, std::span<std::uint64_t> work) const;
  // For the atoms in `slots` of the home column.
  void choose_columns(const Grid::Column& home, const SlotRange& slots, std::uint32_t shift_index,
                      double radius, ListPart& part) const;

  ListShape shape_;
  ColumnSearch search_column_;
  Grid grid_;
  std::vector<Vec3> shifts_;
  std::vector<ListPart> parts_ = std::vector<ListPart>(1);
  WorkShares shares_;
  Exclusions exclusions_;
  bool has_exclusions_ = false;
};

}  // namespace forcebench::cluster
