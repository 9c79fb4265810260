#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "benchmarks/harness/row.hpp"
#include "benchmarks/machine/caches.hpp"
#include "benchmarks/machine/peaks.hpp"

namespace benchmark {
class State;
}

namespace forcebench {

// The seconds of one of so many calls, by the clock of the device that does their work.
using DeviceClock = std::function<double(std::int64_t calls, const std::function<void()>& work)>;

// The benchmarks of a program, and what they know of the machine.
class Bench {
 public:
  Bench(std::vector<Level> levels, bool in_milliseconds)
      : levels_(std::move(levels)), in_milliseconds_(in_milliseconds) {}
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;
  ~Bench();

  // In place of the CPU's clock and counters. Call it before add().
  void time_by(DeviceClock clock) { device_clock_ = std::move(clock); }

  // `load` runs before any timing if the benchmark is selected, so that bad input is refused early.
  void add(const std::string& name, std::function<void(ResultRow&)> run,
           std::function<void()> load = {});
  bool empty() const { return entries_.empty(); }
  bool has(const std::string& name) const { return entries_.contains(name); }

  // Readies these benchmarks for the library to run. The counters must last until it has.
  void load(const std::vector<std::string>& names, Counters& counters);

  // For running benchmarks without the library. Each keeps its data until that is dropped.
  void load(const std::string& name);
  ResultRow run(const std::string& name, Stopwatch& stopwatch);
  void drop(const std::string& name) { entries_.at(name).data.reset(); }

  // "NAME: cause" for each benchmark that has failed its check.
  std::vector<std::string> failures() const;

  const std::vector<Level>& levels() const { return levels_; }
  Peaks& peaks() { return peaks_; }

 private:
  struct Entry {
    std::function<void(ResultRow&)> run;
    std::function<void()> load;
    bool checked = false;
    std::string failure{};
    std::shared_ptr<void> data{};
  };

  void run_for_library(const std::string& name, benchmark::State& state);

  std::vector<Level> levels_;
  bool in_milliseconds_;
  DeviceClock device_clock_;
  Peaks peaks_;
  Counters* counters_ = nullptr;
  std::map<std::string, Entry> entries_;
  std::string last_run_;  // Under the library, only this one keeps its data.
};

// The working sets of a sweep, each with its axis of a name: these sizes in KiB, or without any,
// one for each level. Throws InputError.
std::vector<std::pair<std::string, std::size_t>> size_sweep(const std::vector<Level>& levels,
                                                            const std::vector<long>& sizes);

}  // namespace forcebench
