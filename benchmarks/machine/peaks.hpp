#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "kernels/host/isa.hpp"
#include "kernels/interface/precision.hpp"

namespace forcebench {

// A piece of work that runs one part of the core at its limit.
struct PeakWork {
  double amount = 0;          // Flops or bytes.
  std::function<bool()> run;  // False if it got a wrong result.
};

// For a built ISA that the CPU runs. Mixed precision computes in f32.
PeakWork fma_work(Isa isa, Precision precision);
bool has_load_work(Isa isa);
// `bytes` is a whole number of KiB.
PeakWork load_work(Isa isa, std::size_t bytes);

// The limits of the calling thread's core. Each is measured when it is first asked for, as the best
// of many short runs.
class Peaks {
 public:
  double flops_per_second(Isa isa, Precision precision);
  // The core's highest peak, with any ISA, if this rate of flops is beyond doubt above it.
  std::optional<double> exceeded_by(double rate, Isa isa, Precision precision);
  // With the widest loads that the CPU has.
  double bytes_per_second(std::size_t working_set);

 private:
  std::map<std::pair<Isa, bool>, double> flops_;
  std::map<bool, double> highest_flops_;
  std::map<std::size_t, double> bandwidth_;
};

}  // namespace forcebench
