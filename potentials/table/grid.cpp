#include "potentials/table/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "systems/core/error.hpp"

namespace forcebench::table {
namespace {

// The cubic spline through given points, with given slopes at the two ends.
class Spline {
 public:
  Spline(std::span<const double> x, std::span<const double> y, std::array<double, 2> end_slopes)
      : x_(x), y_(y), slopes_(x.size()) {
    // Equal curvature on both sides of each point is a tridiagonal system for the slopes.
    std::vector<double> share_of_next(x.size(), 0.0);
    slopes_.front() = end_slopes[0];
    slopes_.back() = end_slopes[1];
    for (std::size_t k = 1; k + 1 < x.size(); ++k) {
      const double before = x[k] - x[k - 1], after = x[k + 1] - x[k];
      const double pivot = 2 * (before + after) - after * share_of_next[k - 1];
      share_of_next[k] = before / pivot;
      slopes_[k] = (after * (3 * chord(k - 1) - slopes_[k - 1]) + 3 * before * chord(k)) / pivot;
    }
    for (std::size_t k = x.size() - 2; k > 0; --k) slopes_[k] -= share_of_next[k] * slopes_[k + 1];
  }

  Grid::Node operator()(double x) const {
    const std::size_t k = std::upper_bound(x_.begin() + 1, x_.end() - 1, x) - x_.begin() - 1;
    const double t = (x - x_[k]) / (x_[k + 1] - x_[k]);
    const double square = 3 * chord(k) - 2 * slopes_[k] - slopes_[k + 1];
    const double cube = slopes_[k] + slopes_[k + 1] - 2 * chord(k);
    return {y_[k] + (x - x_[k]) * (slopes_[k] + t * (square + t * cube)),
            slopes_[k] + t * (2 * square + 3 * t * cube)};
  }

 private:
  double chord(std::size_t k) const { return (y_[k + 1] - y_[k]) / (x_[k + 1] - x_[k]); }

  std::span<const double> x_, y_;
  std::vector<double> slopes_;
};

// Without FPRIME they are those of the outermost intervals, as in LAMMPS.
std::array<double, 2> force_slopes_of(const Section& section) {
  const auto chord = [&](std::size_t k) {
    return (section.force[k + 1] - section.force[k]) / (section.r[k + 1] - section.r[k]);
  };
  return section.force_slopes.value_or(std::array{chord(0), chord(section.r.size() - 2)});
}

}  // namespace

Grid Grid::of(const Section& section, double cutoff, std::size_t points) {
  const double start = section.r.front();
  if (cutoff <= start || cutoff > section.r.back()) {
    throw InputError(fmt::format("{}: the table runs from {} to {}, so the cutoff cannot be {}",
                                 section.source, start, section.r.back(), cutoff));
  }
  const Spline energy(section.r, section.energy, {-section.force.front(), -section.force.back()});
  const Spline force(section.r, section.force, force_slopes_of(section));
  Grid grid{.source = section.source,
            .first = start * start,
            .step = (cutoff * cutoff - start * start) / static_cast<double>(points - 1)};
  for (std::size_t point = 0; point < points; ++point) {
    const double r = std::sqrt(grid.first + static_cast<double>(point) * grid.step);
    const double r_per_step = grid.step / (2 * r);
    const Node e = energy(r), f = force(r);
    grid.energy.push_back({e.value, e.slope * r_per_step});
    grid.force_over_r.push_back({f.value / r, (f.slope - f.value / r) / r * r_per_step});
    for (const Node& node : {grid.energy.back(), grid.force_over_r.back()}) {
      if (!std::isfinite(node.value) || !std::isfinite(node.slope))
        throw InputError(fmt::format("{}: the table overflows near r = {:g}", section.source, r));
    }
  }
  return grid;
}

}  // namespace forcebench::table
