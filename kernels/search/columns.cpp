#include "kernels/search/columns.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "kernels/search/extent.hpp"

namespace forcebench {
namespace {

double gap(double low_a, double high_a, double low_b, double high_b) {
  return std::max({0.0, low_a - high_b, low_b - high_a});
}

}  // namespace

void Columns::build(std::span<const Vec3> positions, const Bounds& bounds, const Vec3& centre,
                    double spacing, double z_spacing) {
  bounds_ = {bounds.low - centre, bounds.high - centre};
  for (int k = 0; k < 3; ++k)
    axes_[k] = CellAxis::spanning(bounds_.low[k], bounds_.high[k], k < 2 ? spacing : z_spacing);
  columns_.clear();
  resize_for_overwrite(order_, positions.size());
  for (AlignedVector<float>& values : coordinates_) resize_for_overwrite(values, positions.size());
  if (positions.empty()) return;
  if (key_bits() <= 32)
    sort_atoms(short_sort_, positions, centre);
  else
    sort_atoms(long_sort_, positions, centre);
}

// By (cell x, cell y, cell z).
template <class Key>
void Columns::sort_atoms(RadixSort<Key>& sorter, std::span<const Vec3> positions,
                         const Vec3& centre) {
  const auto key_of = [positions, centre, axes = axes_, y_bits = axes_[1].bits(),
                       z_bits = axes_[2].bits()](std::uint32_t atom) {
    const Vec3 p = positions[atom] - centre;
    const std::uint64_t column =
        std::uint64_t{axes[0].cell_of(p.x)} << y_bits | axes[1].cell_of(p.y);
    return column << z_bits | axes[2].cell_of(p.z);
  };
  const auto items = sorter.sort(positions.size(), key_bits(), key_of);
  const auto columns_of = [&](std::size_t begin, std::size_t end) {
    return form_columns(items, {begin, end}, positions, centre);
  };
  for (const std::vector<Column>& pieces : results_of_shares(items.size(), columns_of)) {
    for (const Column& piece : pieces) append_column(piece);
  }
}

template <class Item>
std::vector<Columns::Column> Columns::form_columns(std::span<const Item> items, const Share& run,
                                                   std::span<const Vec3> positions, Vec3 centre) {
  const int y_bits = axes_[1].bits();
  const int z_bits = axes_[2].bits();
  std::vector<Column> pieces;
  for (std::size_t begin = run.begin, end = begin; begin < run.end; begin = end) {
    const std::uint64_t column = items[begin].key >> z_bits;
    Bounds bounds{bounds_.high, bounds_.low};
    for (; end < run.end && items[end].key >> z_bits == column; ++end) {
      order_[end] = items[end].index;
      const Vec3 p = positions[items[end].index] - centre;
      for (int k = 0; k < 3; ++k) coordinates_[k][end] = static_cast<float>(p[k]);
      bounds = joined(bounds, {p, p});
    }
    pieces.push_back({.cell_x = static_cast<std::uint32_t>(column >> y_bits),
                      .cell_y = static_cast<std::uint32_t>(column & ((1U << y_bits) - 1)),
                      .first = static_cast<std::uint32_t>(begin),
                      .count = static_cast<std::uint32_t>(end - begin),
                      .bounds = bounds});
  }
  return pieces;
}

void Columns::append_column(const Column& piece) {
  if (columns_.empty() || columns_.back().cell_x != piece.cell_x ||
      columns_.back().cell_y != piece.cell_y) {
    columns_.push_back(piece);
  } else {
    columns_.back().count += piece.count;
    columns_.back().bounds = joined(columns_.back().bounds, piece.bounds);
  }
}

void Columns::find(const Bounds& region, double radius, std::vector<std::uint32_t>& found) const {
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

double with_rounding_margin(double radius, const Bounds& bounds) {
  return radius + 4 * std::numeric_limits<float>::epsilon() * (norm(bounds.size()) + radius);
}

}  // namespace forcebench
