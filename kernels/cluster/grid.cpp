#include "kernels/cluster/grid.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

namespace forcebench::cluster {
namespace {

// Three cell numbers make one 64-bit sort key.
constexpr double max_cells = 1 << 21;
// Cells in z per mean gap between a column's atoms: fine enough to sort as well as exact z would.
constexpr int z_cells_per_atom = 8;
constexpr std::size_t widest_vector = 32;

int bits_for(std::uint32_t cells) { return std::bit_width(cells - 1); }

double gap(double low_a, double high_a, double low_b, double high_b) {
  return std::max({0.0, low_a - high_b, low_b - high_a});
}

}  // namespace

Grid::Axis Grid::Axis::spanning(double low, double high, double spacing) {
  const double cells = std::clamp(std::round((high - low) / spacing), 1.0, max_cells);
  return {low, cells > 1 ? cells / (high - low) : 0, static_cast<std::uint32_t>(cells)};
}

std::uint32_t Grid::Axis::cell_of(double coordinate) const {
  // In this order a NaN lands in cell 0.
  const double cell = std::max(0.0, (coordinate - low) * cells_per_length);
  return static_cast<std::int32_t>(std::min(cell, cells - 1.0));
}

void Grid::build(std::span<const Vec3> positions, const ListShape& shape, double radius) {
  const Bounds absolute = Bounds::of(positions);
  centre_ = absolute.centre();
  bounds_ = {absolute.low - centre_, absolute.high - centre_};

  // Cubic clusters waste the fewest lanes.
  const int block = std::max(shape.m, shape.n);
  const double spacing = std::cbrt(block / local_density(positions, radius));
  axes_ = {Axis::spanning(bounds_.low.x, bounds_.high.x, spacing),
           Axis::spanning(bounds_.low.y, bounds_.high.y, spacing),
           Axis::spanning(bounds_.low.z, bounds_.high.z, spacing / (block * z_cells_per_atom))};
  sort_atoms(positions);
  form_columns(shape);
  fill_clusters(positions, shape.n);
}

// The density around the average atom, which for a droplet is far from atoms over volume.
double Grid::local_density(std::span<const Vec3> positions, double radius) const {
  std::array<Axis, 3> axes;
  double cell_volume = 1;
  for (int k = 0; k < 3; ++k) {
    axes[k] = Axis::spanning(bounds_.low[k], bounds_.high[k], radius);
    cell_volume *=
        axes[k].cells > 1 ? 1 / axes[k].cells_per_length : std::max(bounds_.size()[k], radius / 2);
  }
  // Cells share counters; few collide wherever the atoms are dense enough for it to matter.
  std::vector<std::uint32_t> counts(positions.size() / 2 + 1);
  std::uint64_t sum_of_squares = 0;
  for (const Vec3& position : positions) {
    const Vec3 p = position - centre_;
    const std::uint64_t cell =
        (std::uint64_t{axes[0].cell_of(p.x)} * axes[1].cells + axes[1].cell_of(p.y)) *
            axes[2].cells +
        axes[2].cell_of(p.z);
    const std::uint64_t hash = cell * 0x9e3779b97f4a7c15U >> 32;
    sum_of_squares += 2 * std::uint64_t{counts[hash * counts.size() >> 32]++} + 1;
  }
  return (sum_of_squares + 1.0) / (positions.size() + 1.0) / cell_volume;
}

// A radix sort by (cell x, cell y, cell z), on as many bits as those take.
void Grid::sort_atoms(std::span<const Vec3> positions) {
  const int y_bits = bits_for(axes_[1].cells);
  const int z_bits = bits_for(axes_[2].cells);
  items_.resize(positions.size());
  spare_items_.resize(positions.size());
  for (std::uint32_t atom = 0; atom < positions.size(); ++atom) {
    const Vec3 p = positions[atom] - centre_;
    const std::uint64_t column =
        std::uint64_t{axes_[0].cell_of(p.x)} << y_bits | axes_[1].cell_of(p.y);
    items_[atom] = {column << z_bits | axes_[2].cell_of(p.z), atom};
  }

  constexpr int digit_bits = 12;
  constexpr std::uint64_t digit_mask = (1 << digit_bits) - 1;
  for (int done = 0; done < bits_for(axes_[0].cells) + y_bits + z_bits; done += digit_bits) {
    std::array<std::uint32_t, digit_mask + 1> next{};
    for (const SortItem& item : items_) ++next[item.key >> done & digit_mask];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    for (const SortItem& item : items_) spare_items_[next[item.key >> done & digit_mask]++] = item;
    items_.swap(spare_items_);
  }
}

void Grid::form_columns(const ListShape& shape) {
  const int y_bits = bits_for(axes_[1].cells);
  const int z_bits = bits_for(axes_[2].cells);
  const std::uint32_t block = std::max(shape.m, shape.n);
  const std::uint32_t n = shape.n;
  columns_.clear();
  order_.resize(items_.size());
  std::uint32_t slot = 0;
  for (std::size_t begin = 0, end = 0; begin < items_.size(); begin = end) {
    const std::uint64_t column = items_[begin].key >> z_bits;
    for (; end < items_.size() && items_[end].key >> z_bits == column; ++end)
      order_[end] = items_[end].atom;
    const auto count = static_cast<std::uint32_t>(end - begin);
    columns_.push_back({.cell_x = static_cast<std::uint32_t>(column >> y_bits),
                        .cell_y = static_cast<std::uint32_t>(column & ((1U << y_bits) - 1)),
                        .first_slot = slot,
                        .atom_count = count,
                        .clusters = {slot / n, (slot + count + n - 1) / n},
                        .bounds = {}});
    slot += (count + block - 1) / block * block;
  }
  empty_cluster_ = slot / n;
  slot_count_ = slot + n;
}

void Grid::fill_clusters(std::span<const Vec3> positions, int cluster_size) {
  for (int k = 0; k < 3; ++k) {
    position_[k].assign(slot_count_ + widest_vector, far_away);
    low_[k].assign(empty_cluster_ + widest_vector, far_away);
    high_[k].assign(empty_cluster_ + widest_vector, far_away);
  }
  const std::uint32_t* atom = order_.data();
  for (Column& column : columns_) {
    const std::uint32_t end_slot = column.first_slot + column.atom_count;
    for (std::uint32_t slot = column.first_slot; slot < end_slot; ++slot) {
      const Vec3 p = positions[*atom++] - centre_;
      for (int k = 0; k < 3; ++k) position_[k][slot] = static_cast<float>(p[k]);
    }
    for (int k = 0; k < 3; ++k) {
      const float* coordinate = position_[k].data();
      float column_low = far_away;
      float column_high = -far_away;
      for (std::uint32_t c = column.clusters.begin; c < column.clusters.end; ++c) {
        float low = far_away;
        float high = -far_away;
        for (std::uint32_t slot = c * cluster_size;
             slot < std::min((c + 1) * cluster_size, end_slot); ++slot) {
          low = std::min(low, coordinate[slot]);
          high = std::max(high, coordinate[slot]);
        }
        low_[k][c] = low;
        high_[k][c] = high;
        column_low = std::min(column_low, low);
        column_high = std::max(column_high, high);
      }
      column.bounds.low[k] = column_low;
      column.bounds.high[k] = column_high;
    }
  }
}

GridView Grid::view() const {
  GridView view{};
  for (int k = 0; k < 3; ++k) {
    view.position[k] = position_[k].data();
    view.low[k] = low_[k].data();
    view.high[k] = high_[k].data();
    view.bounds_low[k] = static_cast<float>(bounds_.low[k]);
    view.bounds_high[k] = static_cast<float>(bounds_.high[k]);
  }
  view.z_disorder = static_cast<float>(bounds_.size().z / axes_[2].cells);
  view.empty_cluster = empty_cluster_;
  return view;
}

void Grid::find_columns(const Bounds& region, double radius,
                        std::vector<std::uint32_t>& found) const {
  const auto in_reach = [&](const Bounds& bounds) {
    Vec3 apart;
    for (int k = 0; k < 3; ++k)
      apart[k] = gap(region.low[k], region.high[k], bounds.low[k], bounds.high[k]);
    return dot(apart, apart) <= radius * radius;
  };
  if (!in_reach(bounds_)) return;

  const std::uint32_t first_y = axes_[1].cell_of(region.low.y - radius);
  const std::uint32_t last_y = axes_[1].cell_of(region.high.y + radius);
  const std::uint32_t last_x = axes_[0].cell_of(region.high.x + radius);
  auto column = columns_.begin();
  for (std::uint32_t x = axes_[0].cell_of(region.low.x - radius); x <= last_x; ++x) {
    column = std::partition_point(column, columns_.end(), [&](const Column& c) {
      return std::tie(c.cell_x, c.cell_y) < std::tie(x, first_y);
    });
    for (; column != columns_.end() && column->cell_x == x && column->cell_y <= last_y; ++column) {
      if (in_reach(column->bounds)) found.push_back(column - columns_.begin());
    }
  }
}

}  // namespace forcebench::cluster
