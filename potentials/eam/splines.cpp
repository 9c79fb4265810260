#include "potentials/eam/splines.hpp"

namespace forcebench::eam {
namespace {

double slope_at_knot(const Eam::Values& f, std::size_t k) {
  const std::size_t to_end = std::min(k, f.size() - 1 - k);
  if (to_end == 0) return k == 0 ? f[1] - f[0] : f[k] - f[k - 1];
  if (to_end == 1) return 0.5 * (f[k + 1] - f[k - 1]);
  return ((f[k - 2] - f[k + 2]) + 8 * (f[k + 1] - f[k - 1])) / 12;
}

Cubic cubic_from_knot(const Eam::Values& f, std::size_t k) {
  const std::size_t last = f.size() - 1;
  const double slope = slope_at_knot(f, std::min(k, last));
  if (k >= last) return {f[last] + static_cast<double>(k - last) * slope, slope, 0, 0};
  const double rise = f[k + 1] - f[k];
  const double end_slope = slope_at_knot(f, k + 1);
  return {f[k], slope, 3 * rise - 2 * slope - end_slope, slope + end_slope - 2 * rise};
}

}  // namespace

PairTable PairTable::of(const Eam& eam, double cutoff) {
  const std::size_t count = eam.element_count();
  // Rounding may put a pair in the interval past the cutoff's.
  const auto intervals = static_cast<std::uint32_t>(cutoff / eam.distance_spacing) + 2;
  PairTable table{.shape = {.element_count = static_cast<std::uint32_t>(count),
                            .row_values = count > 1 ? 12U : 8U,
                            .zero_row = intervals,
                            .inverse_spacing = 1 / eam.distance_spacing,
                            .cutoff_squared = cutoff * cutoff},
                  .values = {}};
  table.values.assign(count * count * table.values_per_pair(), 0);
  for (std::size_t pair = 0; pair < count * count; ++pair) {
    auto next = table.values.begin() + pair * table.values_per_pair();
    for (std::size_t k = 0; k < intervals; ++k) {
      const auto append = [&](const Eam::Values& f) {
        next = std::ranges::copy(cubic_from_knot(f, k), next).out;
      };
      append(eam.density[pair]);
      append(eam.pair_times_r[pair]);
      if (count > 1) append(eam.density[eam.pair_index(pair % count, pair / count)]);
    }
  }
  return table;
}

Embedding::Embedding(const Eam& eam)
    : shape_{.count = eam.embedding[0].size(),
             .last = static_cast<double>(eam.embedding[0].size() - 1),
             .inverse_spacing = 1 / eam.density_spacing} {
  for (const Eam::Values& values : eam.embedding) {
    for (std::size_t k = 0; k < shape_.count; ++k) cubics_.push_back(cubic_from_knot(values, k));
  }
}

}  // namespace forcebench::eam
