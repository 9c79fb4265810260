#include "potentials/lj/self_test.hpp"

#include <gtest/gtest.h>

#include <cfenv>

#include "kernels/host/arithmetic_mode.hpp"
#include "kernels/host/threads.hpp"
#include "potentials/lj/lj.hpp"
#include "systems/core/random.hpp"

namespace forcebench {
namespace {

// A check that passes whatever is less wrong than this, and takes a NaN for no error.
KernelCheck lenient_check(double tolerance, bool sees_nan) {
  return [=](const KernelInfo&, Kernel& kernel, const System&, const Reference& reference) {
    const double energy = kernel.compute_forces_and_totals().energy;
    std::vector<Vec3> forces(2);
    kernel.get_forces(0, forces);
    const double error =
        norm(forces[1] - reference.force[1]) + std::abs(energy - reference.totals.energy);
    return CheckResult{.failure = error > tolerance || (sees_nan && std::isnan(error)) ? "no" : ""};
  };
}

TEST(Judge, ProvesItself) { EXPECT_EQ(find_fault_of_judge(), ""); }

TEST(Judge, FindsACheckThatHasBeenSwitchedOff) {
  EXPECT_EQ(find_fault_of_judge(lenient_check(0, true)), "");
  EXPECT_EQ(find_fault_of_judge(lenient_check(0, false)), "the check passes a NaN");
  EXPECT_EQ(find_fault_of_judge(lenient_check(1e-6, true)), "the check passes a wrong force");
  EXPECT_EQ(find_fault_of_judge(lenient_check(-1, true)), "the check fails a right kernel");
}

TEST(Judge, PlainKernelIsRightForMixturesInAnyBox) {
  for (const Mixing mixing : {Mixing::geometric, Mixing::lorentz_berthelot}) {
    for (const int side : {1, 2, 6}) {
      System system;
      system.box = Box::orthogonal({1.2 * side, 1.2 * side, 1.2 * side}, true);
      system.box.edges[1].x = 1.2;
      system.box.periodic[2] = side != 2;
      system.mass = {1, 2};
      system.potential = LennardJones({1, 0.5}, {1, 0.8}, mixing);
      Random random(side);
      for (int k = 0; k < side * side * side; ++k) {
        const std::array<int, 3> site{k % side, k / side % side, k / side / side};
        const Vec3 place{1.2 * site[0], 1.2 * site[1], 1.2 * site[2]};
        system.atoms.add(place + 0.3 * random.uniform_vector(), {}, k % 2);
      }
      const std::unique_ptr<Kernel> kernel = LennardJones().plain_kernel().make();
      kernel->search(system);
      EXPECT_EQ(
          check_kernel(LennardJones().plain_kernel(), *kernel, system, compute_reference(system))
              .failure,
          "");
    }
  }
}

TEST(ArithmeticMode, ReachesEveryThreadAndEndsWithItsScope) {
  std::array<int, 3> modes{};
  const auto look = [&] {
    for_each_part(modes.size(), [&](std::size_t part) { modes[part] = std::fegetround(); });
  };
  set_thread_count(3);
  look();
  in_kernel_mode([&] {
    std::fesetround(FE_UPWARD);
    look();
  });
  EXPECT_EQ(modes, (std::array{FE_UPWARD, FE_UPWARD, FE_UPWARD}));
  look();
  EXPECT_EQ(modes, (std::array{FE_TONEAREST, FE_TONEAREST, FE_TONEAREST}));
  set_thread_count(1);
}

}  // namespace
}  // namespace forcebench
