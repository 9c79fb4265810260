#include "benchmarks/machine/peaks.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "benchmarks/machine/caches.hpp"
#include "benchmarks/machine/clock.hpp"
#include "benchmarks/machine/peak_loops.hpp"
#include "kernels/host/aligned_vector.hpp"
#include "kernels/host/isa.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(PeakLoops, peak_loops)

namespace forcebench {
namespace {

// Each makes a run last some microseconds, so that its start and end do not count.
constexpr std::size_t fma_trips = 4096;
constexpr std::size_t least_loaded_bytes = 1024 * kibibyte;

const std::map<Isa, const PeakLoops*>& loops_by_isa() {
  static const auto tables = FORCEBENCH_ISA_TABLES(peak_loops);
  static const std::map<Isa, const PeakLoops*> loops(tables.begin(), tables.end());
  return loops;
}

// Long enough for wide units to wake, and to meet a moment when a sibling thread rests.
double best_rate(const PeakWork& work, double least_seconds = 0.02) {
  constexpr int least_runs = 4;
  double best = 0;
  double spent = 0;
  for (int run = 0; run < least_runs || spent < least_seconds; ++run) {
    const double seconds = seconds_of([&] {
      if (!work.run()) throw std::runtime_error("a loop that measures a peak got a wrong result");
    });
    best = std::max(best, work.amount / seconds);
    spent += seconds;
  }
  return best;
}

}  // namespace

PeakWork fma_work(Isa isa, Precision precision) {
  const PeakLoops& loops = *loops_by_isa().at(isa);
  const FmaLoop loop = precision == Precision::f64 ? loops.f64 : loops.f32;
  const auto multiply_adds = static_cast<double>(fma_trips * loop.lanes);
  return {2 * multiply_adds, [=] { return loop.run(fma_trips, 1) == multiply_adds; }};
}

bool has_load_work(Isa isa) { return loops_by_isa().at(isa)->load != nullptr; }

PeakWork load_work(Isa isa, std::size_t bytes) {
  static_assert(kibibyte % (load_block * sizeof(double)) == 0);
  const auto values = std::make_shared<AlignedVector<double>>(bytes / sizeof(double), 1.0);
  const std::size_t passes = (least_loaded_bytes + bytes - 1) / bytes;
  return {static_cast<double>(passes * bytes), [=, loop = loops_by_isa().at(isa)->load] {
            double sum = 0;
            for (std::size_t pass = 0; pass < passes; ++pass)
              sum += loop(values->data(), values->size());
            return sum * loads_per_sum == static_cast<double>(passes * values->size());
          }};
}

double Peaks::flops_per_second(Isa isa, Precision precision) {
  double& rate = flops_[{isa, precision == Precision::f64}];
  if (rate == 0) rate = best_rate(fma_work(isa, precision));
  return rate;
}

std::optional<double> Peaks::exceeded_by(double rate, Isa isa, Precision precision) {
  if (rate <= flops_per_second(isa, precision)) return std::nullopt;
  // A slow spell may have hidden the peak. And some cores add beside their multiply-add units.
  constexpr double patient_seconds = 0.2;
  constexpr double with_adders = 1.5;
  double& highest = highest_flops_[precision == Precision::f64];
  if (highest == 0) {
    for (const auto& [other, loops] : loops_by_isa()) {
      if (cpu_supports(other))
        highest = std::max(highest, best_rate(fma_work(other, precision), patient_seconds));
    }
  }
  return rate > with_adders * highest ? std::optional(highest) : std::nullopt;
}

double Peaks::bytes_per_second(std::size_t working_set) {
  double& rate = bandwidth_[working_set];
  if (rate > 0) return rate;
  Isa widest = Isa::scalar;
  for (const auto& [isa, loops] : loops_by_isa()) {
    if (loops->load != nullptr && cpu_supports(isa)) widest = isa;
  }
  return rate = best_rate(load_work(widest, working_set));
}

}  // namespace forcebench
