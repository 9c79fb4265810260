#include "kernels/search/local_density.hpp"

#include <atomic>
#include <numeric>

#include "kernels/host/first_touch.hpp"
#include "kernels/search/cell_axis.hpp"

namespace forcebench {
namespace {

// Of the numbers of atoms in the cells. `count_up` returns a counter's old value, and the sum of
// those does not depend on the order in which the atoms come.
std::uint64_t sum_of_squared_counts(std::span<const Vec3> positions,
                                    const std::array<CellAxis, 3>& cell_axes, auto count_up) {
  // Cells share counters; few collide wherever the atoms are dense enough for it to matter.
  AlignedVector<std::uint32_t> counts;
  assign_in_parallel(counts, positions.size() / 2 + 1, 0);
  const auto sums = results_of_shares(positions.size(), [&](std::size_t begin, std::size_t end) {
    const auto [x, y, z] = cell_axes;
    std::uint64_t sum = 0;
    for (const Vec3& p : positions.subspan(begin, end - begin)) {
      const std::uint64_t cell =
          (std::uint64_t{x.cell_of(p.x)} * y.cells + y.cell_of(p.y)) * z.cells + z.cell_of(p.z);
      const std::uint64_t hash = cell * 0x9e3779b97f4a7c15U >> 32;
      sum += 2 * std::uint64_t{count_up(counts[hash * counts.size() >> 32])} + 1;
    }
    return sum;
  });
  return std::reduce(sums.begin(), sums.end());
}

}  // namespace

double local_density(std::span<const Vec3> positions, const Bounds& bounds, double radius) {
  std::array<CellAxis, 3> axes;
  double cell_volume = 1;
  for (int k = 0; k < 3; ++k) {
    axes[k] = CellAxis::spanning(bounds.low[k], bounds.high[k], radius);
    cell_volume *=
        axes[k].cells > 1 ? 1 / axes[k].cells_per_length : std::max(bounds.size()[k], radius / 2);
  }
  const auto alone = [](std::uint32_t& count) { return count++; };
  const auto shared = [](std::uint32_t& count) {
    return std::atomic_ref(count).fetch_add(1, std::memory_order_relaxed);
  };
  const std::uint64_t squares = thread_count() == 1
                                    ? sum_of_squared_counts(positions, axes, alone)
                                    : sum_of_squared_counts(positions, axes, shared);
  return (squares + 1.0) / (positions.size() + 1.0) / cell_volume;
}

}  // namespace forcebench
