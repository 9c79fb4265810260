#include "benchmarks/harness/cycles.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace forcebench {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Links per second of a chain in which each link waits for the one before. The chains are assembly
// so that every build type runs the same instructions.
template <class Links>
double chain_rate(Links hundred_links) {
  constexpr int rounds = 200;
  std::uint64_t value = 3;
  const Clock::time_point start = Clock::now();
  for (int round = 0; round < rounds; ++round) value = hundred_links(value);
  return 100.0 * rounds / seconds_since(start);
}

// An addition takes at least one cycle and an x86 multiplication at least three, so no sample is
// too high. The multiplications suffer less from a busy sibling thread.
double sample_clock() {
#if defined(__x86_64__)
  const double additions = chain_rate([](std::uint64_t value) {
    asm volatile(".rept 100\n add %0, %0\n .endr" : "+r"(value) : : "cc");
    return value;
  });
  const double multiplications = chain_rate([](std::uint64_t value) {
    asm volatile(".rept 100\n imul %0, %0\n .endr" : "+r"(value) : : "cc");
    return value;
  });
  return std::max(additions, 3 * multiplications);
#else
  return chain_rate([](std::uint64_t value) {
    asm volatile(".rept 100\n add %0, %0, %0\n .endr" : "+r"(value));
    return value;
  });
#endif
}

int open_event(std::uint64_t event) {
  perf_event_attr attributes{};
  attributes.size = sizeof(attributes);
  attributes.type = PERF_TYPE_HARDWARE;
  attributes.config = event;
  attributes.exclude_kernel = 1;
  attributes.exclude_hv = 1;
  attributes.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  return static_cast<int>(
      syscall(SYS_perf_event_open, &attributes, 0, -1, -1, PERF_FLAG_FD_CLOEXEC));
}

void close_event(int& event) {
  if (event >= 0) close(event);
  event = -1;
}

}  // namespace

// Short enough to end before a core leaves the lower clock that wide vectors put it in.
double estimate_clock() {
  double fastest = 0;
  for (int sample = 0; sample < 8; ++sample) fastest = std::max(fastest, sample_clock());
  return fastest;
}

CycleCounter::CycleCounter() : cycles_event_(open_event(PERF_COUNT_HW_CPU_CYCLES)) {
  if (cycles_event_ < 0) return;
  instructions_event_ = open_event(PERF_COUNT_HW_INSTRUCTIONS);
  // In a virtual machine an event can open and never count.
  sample_clock();
  if (!count_since(cycles_event_, {})) {
    close_event(cycles_event_);
    close_event(instructions_event_);
  }
}

CycleCounter::~CycleCounter() {
  close_event(cycles_event_);
  close_event(instructions_event_);
}

CycleCounter::Reading CycleCounter::read_event(int event) {
  std::array<std::uint64_t, 3> values{};
  if (event < 0 || read(event, values.data(), sizeof(values)) != sizeof(values)) return {};
  return {static_cast<double>(values[0]), static_cast<double>(values[1]),
          static_cast<double>(values[2])};
}

// Scaled up for the time in which the counter served another event.
std::optional<double> CycleCounter::count_since(int event, const Reading& start) {
  const Reading now = read_event(event);
  if (now.count <= start.count || now.time_running <= start.time_running) return std::nullopt;
  return (now.count - start.count) * (now.time_enabled - start.time_enabled) /
         (now.time_running - start.time_running);
}

void CycleCounter::start() {
  instructions_at_start_ = read_event(instructions_event_);
  cycles_at_start_ = read_event(cycles_event_);
  start_time_ = Clock::now();
}

std::optional<CycleCount> CycleCounter::stop() const {
  if (cycles_event_ < 0) {
    const double seconds = seconds_since(start_time_);
    return CycleCount{seconds * estimate_clock(), std::nullopt};
  }
  const std::optional<double> cycles = count_since(cycles_event_, cycles_at_start_);
  if (!cycles) return std::nullopt;
  return CycleCount{*cycles, count_since(instructions_event_, instructions_at_start_)};
}

}  // namespace forcebench
