#include "potentials/table/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "systems/core/error.hpp"
#include "systems/core/warning.hpp"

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

Grid sampled(const Section& section, const Spline& energy, const Spline& force, double cutoff,
             std::size_t points) {
  using Node = Grid::Node;
  const double start = section.r.front();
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

// The force's worst error halfway between two points, over the largest force from there outwards.
// Pairs are taken to be no nearer than half the atoms' spacing, or an eighth of the cutoff, and
// forces that are weaker than those at the spacing count for less.
double error_of(const Grid& grid, const Section& section, const Spline& force, double cutoff,
                double spacing) {
  // A guessed slope at the start makes the spline ring for a few points.
  const double calm = section.r[std::min<std::size_t>(8, section.r.size() / 16)];
  const double nearest = std::max(calm, std::min(spacing / 2, cutoff / 8));
  const double usual = std::min(spacing, cutoff / 2);
  double largest = 0, error = 0, worst = 0;
  for (std::size_t k = grid.energy.size() - 1; k-- > 0;) {
    const double r = std::sqrt(grid.first + (static_cast<double>(k) + 0.5) * grid.step);
    if (r < nearest) break;
    const Grid::Node &a = grid.force_over_r[k], &b = grid.force_over_r[k + 1];
    const double exact = force(r).value;
    largest = std::max(largest, std::abs(exact));
    error =
        std::max(error, std::abs(r * ((a.value + b.value) / 2 + (a.slope - b.slope) / 8) - exact));
    if (largest > 0 && r <= usual) worst = std::max(worst, error / largest);
  }
  return largest > 0 ? std::max(worst, error / largest) : 0;
}

}  // namespace

Grid Grid::of(const Section& section, double cutoff, const Resampling& resampling) {
  constexpr std::size_t fewest_points = 2000, most_points = 128000;
  constexpr double faithful = 1e-6;
  if (cutoff <= section.r.front() || cutoff > section.r.back()) {
    throw InputError(fmt::format("{}: the table runs from {} to {}, so the cutoff cannot be {}",
                                 section.source, section.r.front(), section.r.back(), cutoff));
  }
  const Spline energy(section.r, section.energy, {-section.force.front(), -section.force.back()});
  const Spline force(section.r, section.force, force_slopes_of(section));
  for (std::size_t points = resampling.points.value_or(fewest_points);; points *= 2) {
    Grid grid = sampled(section, energy, force, cutoff, points);
    const double error = error_of(grid, section, force, cutoff, resampling.spacing);
    if (error <= faithful) return grid;
    if (!resampling.points && points < most_points) continue;
    warn(
        fmt::format("{}: with {} points, forces differ from the table's by up to {:.0e} of their "
                    "size; give more --table-points",
                    section.source, points, error));
    return grid;
  }
}

}  // namespace forcebench::table
