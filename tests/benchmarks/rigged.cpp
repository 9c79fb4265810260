// A benchmark program whose kernels misbehave or report on themselves.

#include <sched.h>

#include <cstdio>
#include <cstdlib>

#include "benchmarks/harness/harness.hpp"
#include "tests/dynamics/relay_kernel.hpp"

namespace forcebench {
namespace {

class TalkingKernel : public RelayKernel {
 public:
  explicit TalkingKernel(std::unique_ptr<Kernel> inner) : RelayKernel(std::move(inner)) {
    cpu_set_t cpus;
    sched_getaffinity(0, sizeof cpus, &cpus);
    std::fprintf(stderr, "<made, %d alive, on %d CPU>\n", ++alive, CPU_COUNT(&cpus));
  }
  ~TalkingKernel() override { --alive; }

  // Only the check asks for totals.
  Totals compute_forces_and_totals() override {
    if (!std::exchange(checked_, true)) std::fputs("<checked>\n", stderr);
    return RelayKernel::compute_forces_and_totals();
  }

 private:
  static inline int alive = 0;
  bool checked_ = false;
};

KernelInfo named(KernelInfo info, const std::string& role, const std::string& list,
                 int preference) {
  info.family = "rigged";
  info.axes = "role:" + role;
  info.search_axes = "list:" + list;
  info.isa = Isa::scalar;
  info.preference = preference;
  return info;
}

std::vector<KernelInfo> rigged_kernels() {
  KernelInfo fatal = named(default_lj_kernel(), "fatal", "c", 0);
  fatal.isa = Isa::avx512;
  fatal.make = []() -> std::unique_ptr<Kernel> { std::abort(); };
  return {named(relayed_kernel<WrongKernel>(), "wrong", "a", 0),
          named(relayed_kernel<TalkingKernel>(), "right1", "a", 1),
          named(relayed_kernel<TalkingKernel>(), "right2", "b", 0), fatal};
}

}  // namespace
}  // namespace forcebench

int main(int argc, char** argv) {
  using forcebench::Measure;
  return forcebench::run_benchmarks(
      argc, argv,
      {.summary = "Rigged kernels.",
       .kernels = forcebench::rigged_kernels(),
       .measure = std::getenv("RIGGED_SEARCH") ? Measure::search : Measure::forces});
}
