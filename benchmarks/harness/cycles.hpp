#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace forcebench {

struct CycleCount {
  double cycles = 0;
  std::optional<double> instructions;  // Only where the hardware counts them.
};

// Core cycles of the calling thread: counted by the hardware where Linux gives access to it, else
// elapsed time times an estimate of the core's clock.
class CycleCounter {
 public:
  CycleCounter();
  CycleCounter(const CycleCounter&) = delete;
  CycleCounter& operator=(const CycleCounter&) = delete;
  ~CycleCounter();

  // "perf_event" or "estimated".
  std::string_view source() const { return cycles_event_ >= 0 ? "perf_event" : "estimated"; }

  void start();
  // Since start(). Empty if another user had the hardware's counters all that time.
  std::optional<CycleCount> stop() const;

 private:
  int cycles_event_ = -1;
  int instructions_event_ = -1;
  struct Reading {
    double count = 0;
    double time_enabled = 0;
    double time_running = 0;
  };
  static Reading read_event(int event);
  static std::optional<double> count_since(int event, const Reading& start);

  Reading cycles_at_start_, instructions_at_start_;
  std::chrono::steady_clock::time_point start_time_;
};

// The core's clock right now, in Hz, from the time that a chain of dependent instructions takes.
// The time-stamp counter would not do: it ticks at one rate whatever the core does.
double estimate_clock();

}  // namespace forcebench
