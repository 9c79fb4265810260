#include "kernels/cluster/grid.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/host/first_touch.hpp"
#include "kernels/search/extent.hpp"
#include "kernels/search/local_density.hpp"

namespace forcebench::cluster {
namespace {

// Cells in z per mean gap between a column's atoms: fine enough to sort as well as exact z would.
constexpr int z_cells_per_atom = 8;

// Sets only what lies past the columns.
void make_room(AlignedVector<float>& values, std::size_t in_columns, std::size_t size) {
  resize_for_overwrite(values, size);
  std::fill(values.begin() + in_columns, values.end(), far_away);
}

}  // namespace

void Grid::build(std::span<const Vec3> positions, const ListShape& shape, double radius,
                 std::size_t halo_size) {
  extent_ = extent_of(positions);
  centre_ = extent_.centre();
  // Cubic clusters waste the fewest lanes.
  const int block = std::max(shape.m, shape.n);
  const double spacing = std::cbrt(block / local_density(positions, extent_, radius));
  const double z_spacing = spacing / (block * z_cells_per_atom);
  sorted_.sort_own(positions.first(positions.size() - halo_size), extent_, centre_, spacing,
                   z_spacing);
  sorted_.sort_others(positions.last(halo_size), extent_, centre_, spacing, z_spacing);
  assign_slots(block, shape.n);
  for (int k = 0; k < 3; ++k) {
    make_room(position_[k], empty_cluster_ * shape.n, slot_count_ + widest_vector);
    make_room(low_[k], empty_cluster_, empty_cluster_ + widest_vector);
    make_room(high_[k], empty_cluster_, empty_cluster_ + widest_vector);
  }
  for_each_slot_share([&](const SlotRange& share) {
    for_each_column(share, [&](const Column& column, const SlotRange& slots) {
      fill_clusters(column, slots, shape.n);
    });
  });
  regrouped_.clear();
}

void Grid::keep_order(std::uint32_t atom_count, const ListShape& shape) {
  regrouped_.resize(atom_count);
  std::iota(regrouped_.begin(), regrouped_.end(), 0);
  empty_cluster_ = (atom_count + shape.n - 1) / shape.n;
  slot_count_ = (empty_cluster_ + 1) * shape.n;
  columns_ = {{0, 0, atom_count, empty_cluster_ * shape.n, {0, empty_cluster_}, {}}};
}

void Grid::put_first(std::span<const std::uint8_t> marked, std::span<const std::int32_t> type,
                     std::uint32_t group) {
  resize_for_overwrite(regrouped_, sorted_.order().size());
  const auto regroup = [&](const Column& column, const SlotRange& slots) {
    const std::uint32_t* const sorted = sorted_.order().data() + column.first_atom;
    std::uint32_t* const atoms = regrouped_.data() + column.first_atom;
    const std::uint32_t end = std::min(slots.end - column.first_slot, column.atom_count);
    std::uint32_t front = 0;
    for (std::uint32_t k = slots.begin - column.first_slot; k < end; ++k) {
      if ((k & (group - 1)) == 0) front = k;
      atoms[k] = sorted[k];
      if (marked[type[atoms[k]]] == 0) continue;
      std::swap(atoms[front], atoms[k]);
      for (AlignedVector<float>& axis : position_)
        std::swap(axis[column.first_slot + front], axis[column.first_slot + k]);
      ++front;
    }
  };
  for_each_slot_share([&](const SlotRange& share) { for_each_column(share, regroup); });
}

void Grid::assign_slots(std::uint32_t block, std::uint32_t n) {
  columns_.clear();
  std::uint32_t slot = 0;
  std::uint32_t atom = 0;
  for (const Columns* set : {&sorted_.own(), &sorted_.others()}) {
    for (const Columns::Column& column : set->columns()) {
      columns_.push_back({.first_slot = slot,
                          .first_atom = atom,
                          .atom_count = column.count,
                          .end_slot = slot + (column.count + block - 1) / block * block,
                          .clusters = {slot / n, (slot + column.count + n - 1) / n},
                          .bounds = column.bounds});
      slot = columns_.back().end_slot;
      atom += column.count;
    }
  }
  empty_cluster_ = slot / n;
  slot_count_ = slot + n;
}

void Grid::fill_clusters(const Column& column, const SlotRange& slots, std::uint32_t n) {
  const std::uint32_t atoms_end =
      std::clamp(column.first_slot + column.atom_count, slots.begin, slots.end);
  for (int k = 0; k < 3; ++k) {
    float* const position = position_[k].data();
    sorted_.copy_coordinates(k, column.first_atom + (slots.begin - column.first_slot),
                             atoms_end - slots.begin, position + slots.begin);
    std::fill(position + atoms_end, position + slots.end, far_away);
    for (std::uint32_t first = slots.begin, c = first / n; first < slots.end; first += n, ++c) {
      float low = position[first];
      float high = low;
      for (std::uint32_t slot = first + 1; slot < std::min(first + n, atoms_end); ++slot) {
        low = std::min(low, position[slot]);
        high = std::max(high, position[slot]);
      }
      low_[k][c] = low;
      high_[k][c] = high;
    }
  }
}

GridView Grid::view() const {
  GridView view{};
  for (int k = 0; k < 3; ++k) {
    view.position[k] = position_[k].data();
    view.low[k] = low_[k].data();
    view.high[k] = high_[k].data();
    view.bounds_low[k] = static_cast<float>(bounds().low[k]);
    view.bounds_high[k] = static_cast<float>(bounds().high[k]);
  }
  view.z_disorder = static_cast<float>(sorted_.z_disorder());
  view.empty_cluster = empty_cluster_;
  return view;
}

}  // namespace forcebench::cluster
