#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace forcebench {

// Equal cells along one axis.
struct CellAxis {
  // Three cell numbers make one 64-bit key.
  static constexpr double max_cells = 1 << 21;

  double low = 0;
  double cells_per_length = 0;
  std::uint32_t cells = 1;

  static CellAxis spanning(double low, double high, double spacing) {
    const double cells = std::clamp(std::round((high - low) / spacing), 1.0, max_cells);
    return {low, cells > 1 ? cells / (high - low) : 0, static_cast<std::uint32_t>(cells)};
  }

  std::uint32_t cell_of(double coordinate) const {
    // In this order a NaN lands in cell 0.
    const double cell = std::max(0.0, (coordinate - low) * cells_per_length);
    return static_cast<std::int32_t>(std::min(cell, cells - 1.0));
  }
  int bits() const { return std::bit_width(cells - 1); }
};

}  // namespace forcebench
