// A benchmark program whose kernels misbehave or report on themselves.

#include <sched.h>

#include <cfenv>
#include <cstdio>
#include <cstdlib>

#include "benchmarks/harness/harness.hpp"
#include "tests/dynamics/relay_kernel.hpp"

namespace forcebench {
namespace {

class TalkingKernel : public ForwardingKernel {
 public:
  explicit TalkingKernel(std::unique_ptr<Kernel> inner) : ForwardingKernel(std::move(inner)) {
    cpu_set_t cpus;
    sched_getaffinity(0, sizeof cpus, &cpus);
    std::fprintf(stderr, "<made, %d alive, on %d CPU>\n", ++alive, CPU_COUNT(&cpus));
  }
  ~TalkingKernel() override { --alive; }

  // Only the check asks for totals.
  Totals compute_forces_and_totals() override {
    if (!std::exchange(checked_, true)) std::fputs("<checked>\n", stderr);
    return ForwardingKernel::compute_forces_and_totals();
  }

 private:
  static inline int alive = 0;
  bool checked_ = false;
};

// Right when it is checked. After that it does no work, or spoils its forces.
class TiringKernel : public ForwardingKernel {
 public:
  TiringKernel(std::unique_ptr<Kernel> inner, bool spoils)
      : ForwardingKernel(std::move(inner)), spoils_(spoils) {}

  void compute_forces() override {
    is_tired_ = totals_taken_;
    if (!is_tired_ || spoils_) ForwardingKernel::compute_forces();
  }
  Totals compute_forces_and_totals() override {
    totals_taken_ = true;
    return ForwardingKernel::compute_forces_and_totals();
  }
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    ForwardingKernel::get_forces(first_atom, forces);
    if (is_tired_ && spoils_) forces[0].x += 1;
  }

 private:
  bool spoils_;
  bool totals_taken_ = false;
  bool is_tired_ = false;
};

class ModestKernel : public ForwardingKernel {
 public:
  using ForwardingKernel::ForwardingKernel;
  std::uint64_t computed_pairs() const override { return 0; }
};

// Leaves the thread rounding upwards.
class MeddlingKernel : public ForwardingKernel {
 public:
  using ForwardingKernel::ForwardingKernel;
  void compute_forces() override {
    ForwardingKernel::compute_forces();
    std::fesetround(FE_UPWARD);
  }
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    if (std::fegetround() != FE_TONEAREST) std::abort();
    ForwardingKernel::get_forces(first_atom, forces);
  }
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
  if (std::getenv("RIGGED_CHEATS") != nullptr) {
    return {named(relayed_kernel<TiringKernel>(false), "idle", "a", 0),
            named(relayed_kernel<TiringKernel>(true), "spoiling", "a", 0),
            named(relayed_kernel<ModestKernel>(), "modest", "a", 0),
            named(relayed_kernel<MeddlingKernel>(), "meddling", "a", 0)};
  }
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
