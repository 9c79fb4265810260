#include "kernels/search/columns.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <tuple>

namespace forcebench {
namespace {

// Three cell numbers make one 64-bit sort key.
constexpr double max_cells = 1 << 21;

int bits_for(std::uint32_t cells) { return std::bit_width(cells - 1); }

double gap(double low_a, double high_a, double low_b, double high_b) {
  return std::max({0.0, low_a - high_b, low_b - high_a});
}

}  // namespace

Columns::Axis Columns::Axis::spanning(double low, double high, double spacing) {
  const double cells = std::clamp(std::round((high - low) / spacing), 1.0, max_cells);
  return {low, cells > 1 ? cells / (high - low) : 0, static_cast<std::uint32_t>(cells)};
}

inline std::uint32_t Columns::Axis::cell_of(double coordinate) const {
  // In this order a NaN lands in cell 0.
  const double cell = std::max(0.0, (coordinate - low) * cells_per_length);
  return static_cast<std::int32_t>(std::min(cell, cells - 1.0));
}

void Columns::build(std::span<const Vec3> positions, const Bounds& bounds, const Vec3& centre,
                    double spacing, double z_spacing) {
  bounds_ = {bounds.low - centre, bounds.high - centre};
  for (int k = 0; k < 3; ++k)
    axes_[k] = Axis::spanning(bounds_.low[k], bounds_.high[k], k < 2 ? spacing : z_spacing);
  sort_atoms(positions, centre);
  form_columns(positions, centre);
}

double Columns::local_density(std::span<const Vec3> positions, const Bounds& bounds,
                              double radius) {
  std::array<Axis, 3> axes;
  double cell_volume = 1;
  for (int k = 0; k < 3; ++k) {
    axes[k] = Axis::spanning(bounds.low[k], bounds.high[k], radius);
    cell_volume *=
        axes[k].cells > 1 ? 1 / axes[k].cells_per_length : std::max(bounds.size()[k], radius / 2);
  }
  // Cells share counters; few collide wherever the atoms are dense enough for it to matter.
  std::vector<std::uint32_t> counts(positions.size() / 2 + 1);
  std::uint64_t sum_of_squares = 0;
  for (const Vec3& p : positions) {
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
void Columns::sort_atoms(std::span<const Vec3> positions, const Vec3& centre) {
  const int y_bits = bits_for(axes_[1].cells);
  const int z_bits = bits_for(axes_[2].cells);
  items_.resize(positions.size());
  spare_items_.resize(positions.size());
  for (std::uint32_t atom = 0; atom < positions.size(); ++atom) {
    const Vec3 p = positions[atom] - centre;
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

void Columns::form_columns(std::span<const Vec3> positions, const Vec3& centre) {
  const int y_bits = bits_for(axes_[1].cells);
  const int z_bits = bits_for(axes_[2].cells);
  columns_.clear();
  order_.resize(items_.size());
  for (AlignedVector<float>& values : coordinates_) values.resize(items_.size());
  for (std::uint32_t begin = 0, end = 0; begin < items_.size(); begin = end) {
    const std::uint64_t column = items_[begin].key >> z_bits;
    Vec3 low = bounds_.high;
    Vec3 high = bounds_.low;
    for (; end < items_.size() && items_[end].key >> z_bits == column; ++end) {
      order_[end] = items_[end].atom;
      const Vec3 p = positions[order_[end]] - centre;
      for (int k = 0; k < 3; ++k) {
        coordinates_[k][end] = static_cast<float>(p[k]);
        low[k] = std::min(low[k], p[k]);
        high[k] = std::max(high[k], p[k]);
      }
    }
    columns_.push_back({.cell_x = static_cast<std::uint32_t>(column >> y_bits),
                        .cell_y = static_cast<std::uint32_t>(column & ((1U << y_bits) - 1)),
                        .first = begin,
                        .count = end - begin,
                        .bounds = {low, high}});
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
