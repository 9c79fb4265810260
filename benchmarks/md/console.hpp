#pragma once

#include <chrono>
#include <optional>

#include "dynamics/simulation.hpp"

namespace forcebench {

void print_heading(const System& system, const KernelInfo& info, std::optional<double> force_error);
void print_thermo(const Thermo& row);
void print_breakdown(const System& system, const RunResult& result);

// On the standard error stream, and only if that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(long steps);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  void update(long step);
  // Call before printing anything else; a later update() draws the bar again.
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  long steps_;
  bool on_terminal_;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_drawn_ = start_;
};

}  // namespace forcebench
