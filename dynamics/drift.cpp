#include "dynamics/drift.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "dynamics/simulation.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "systems/core/error.hpp"
#include "systems/core/temperature.hpp"

namespace forcebench {
namespace {

CutoffShape shape_at(const PairPotential& potential, std::int32_t a, std::int32_t b,
                     double cutoff) {
  const auto force = [&](long double r) { return potential.terms({a, b, r, cutoff}).force; };
  const long double step = 1e-5L * cutoff;
  const long double change = force(cutoff + step) - force(cutoff - step);
  return {.slope = static_cast<double>(-force(cutoff)),
          .curvature = static_cast<double>(-change / (2 * step))};
}

// The bound as a function of the buffer.
class Bound {
 public:
  explicit Bound(const System& system) : cutoff_(system.cutoff) {
    if (system.box.periodic != std::array{true, true, true}) {
      throw InputError("the drift bound needs a uniform density, and so a periodic box");
    }
    const double thermal = system.units.boltzmann * temperature_of(system);
    if (thermal == 0) throw InputError("the drift bound needs atoms that move; give --temperature");

    const auto* const potential = system.potential.find<PairPotential>();
    if (potential == nullptr) {
      throw InputError(fmt::format("the drift bound is for pair potentials, not for {}",
                                   system.potential->name()));
    }
    // A list's last force is that of step N - 1, and acts for half a step beyond it.
    const long every = system.run.rebuild_every;
    const double lifetime = every > 1 ? (static_cast<double>(every) - 0.5) * system.run.dt : 0;
    std::vector<double> count(system.type_count());
    for (const std::int32_t type : system.atoms.type) ++count[type];
    const double per_atom_and_time =
        1 / (static_cast<double>(system.atoms.size()) * static_cast<double>(every) * system.run.dt);
    for (std::int32_t a = 0; a < std::ssize(count); ++a) {
      for (std::int32_t b = 0; b <= a; ++b) {
        const double pairs = (a == b ? 0.5 : 1) * count[a] * count[b];
        const double mobility =
            (1 / system.mass[a] + 1 / system.mass[b]) / system.units.energy_per_mv2;
        const double cutoff = std::min(cutoff_, potential->own_cutoff(a, b));
        terms_.push_back({.shape = shape_at(*potential, a, b, cutoff),
                          .head_start = cutoff_ - cutoff,
                          .spread = lifetime * std::sqrt(thermal * mobility),
                          .weight = pairs / system.box.volume() * per_atom_and_time});
      }
    }
  }

  double operator()(double buffer) const {
    double sum = 0;
    for (const Term& term : terms_) {
      const double radius = cutoff_ + buffer + term.spread;
      sum += term.weight * 4 * std::numbers::pi * radius * radius *
             std::abs(missed_energy(term.shape, buffer + term.head_start, term.spread));
    }
    return sum;
  }

 private:
  struct Term {
    CutoffShape shape;
    double head_start = 0;  // A shorter cutoff of its own adds to the buffer.
    double spread = 0;
    double weight = 0;
  };

  double cutoff_;
  std::vector<Term> terms_;  // By pair of types.
};

// By least squares, for evenly spaced rows.
double energy_per_step(std::span<const Thermo> rows) {
  const double middle = 0.5 * static_cast<double>(rows.front().step + rows.back().step);
  double moment = 0;
  double squares = 0;
  for (const Thermo& row : rows) {
    const double from_middle = static_cast<double>(row.step) - middle;
    moment += from_middle * (row.total_energy() - rows.front().total_energy());
    squares += from_middle * from_middle;
  }
  return moment / squares;
}

}  // namespace

double missed_energy(const CutoffShape& shape, double buffer, double spread) {
  if (spread == 0) return 0;
  const double x = buffer / spread;
  const double density = std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi);
  const double tail = std::erfc(x / std::numbers::sqrt2) / 2;
  const double first = x * density - (x * x + 1) * tail;
  const double second = (x * x + 2) * density - x * (x * x + 3) * tail;
  return spread * spread * (shape.slope * first / 2 + shape.curvature * spread * second / 6);
}

double drift_bound(const System& system, double buffer) { return Bound(system)(buffer); }

double buffer_for_drift(const System& system, double tolerance) {
  const Bound bound(system);
  if (bound(0) <= tolerance) return 0;
  double low = 0;
  double high = system.cutoff;
  if (!(bound(high) <= tolerance)) {
    throw InputError(fmt::format(
        "a drift of {:g} needs a buffer longer than the cutoff; rebuild more often", tolerance));
  }
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    (bound(middle) > tolerance ? low : high) = middle;
  }
  return high;
}

Drift measure_drift(System system, const KernelInfo& info, long sample_every) {
  constexpr long parts = 4;
  const long samples = system.run.steps / sample_every;
  if (samples < 2 * parts) {
    throw InputError(fmt::format("measuring drift needs at least {} steps, not {}",
                                 2 * parts * sample_every, system.run.steps));
  }
  const std::vector<Thermo> rows =
      Simulation(system, info).run(samples * sample_every, sample_every).thermo;

  double sum = 0;
  double squares = 0;
  const long length = samples / parts;
  for (long part = 0; part < parts; ++part) {
    const double rate = energy_per_step(std::span(rows).subspan(part * length, length + 1));
    sum += rate;
    squares += rate * rate;
  }
  const double variance = std::abs(squares - sum * sum / parts) / (parts - 1);
  const double scale = 1 / (static_cast<double>(system.atoms.size()) * system.run.dt);
  return {.rate = scale * energy_per_step(rows), .error = scale * std::sqrt(variance / parts)};
}

}  // namespace forcebench
