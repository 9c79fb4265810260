// cutoff:overflow works at the top of the number range, so it is tried at the ends of its own.

#include <gtest/gtest.h>

#include "kernels/registry/registry.hpp"
#include "potentials/lj/lj.hpp"
#include "tests/kernels/expect_right.hpp"
#include "tests/kernels/reference/samples.hpp"

namespace forcebench {
namespace {

void for_each_overflow_kernel(const System& system, auto visit) {
  int count = 0;
  for (const KernelInfo* info : runnable_kernels(system)) {
    if (info->axes.find("cutoff:overflow") == std::string::npos) continue;
    const auto kernel = info->make();
    kernel->search(system);
    visit(*info, *kernel);
    ++count;
  }
  EXPECT_GE(count, 2);
}

void expect_overflow_to_be_right(const System& system) {
  const Reference reference = compute_reference(system);
  for_each_overflow_kernel(system, [&](const KernelInfo& info, Kernel& kernel) {
    expect_right(info, kernel, system, reference);
  });
}

TEST(Overflow, HoldsInAnyUnits) {
  for (const auto& [epsilon, sigma] :
       {std::pair{1.65e-21, 3.4e-10}, {1e-30, 1.0}, {1e30, 1.0}, {1.0, 1e6}}) {
    SCOPED_TRACE(testing::Message() << epsilon << ", " << sigma);
    System system = shaken_lattice(3);
    system.potential = LennardJones({epsilon}, {sigma});
    for (Vec3& position : system.atoms.position) position = sigma * position;
    for (Vec3& edge : system.box.edges) edge = sigma * edge;
    system.cutoff *= sigma;
    system.skin *= sigma;
    expect_overflow_to_be_right(system);
  }
}

TEST(Overflow, HoldsForNearAndFarPairsWithAnyCutoff) {
  for (const double distance : {0.003, 0.3, 1.0, 44.0, 1e4}) {
    for (const double cutoff : {1.5 * distance, 1e-20, 0.6, 2.5, 44.5, 1e9}) {
      SCOPED_TRACE(testing::Message() << distance << ", " << cutoff);
      System system = dimer(distance);
      system.cutoff = cutoff;
      expect_overflow_to_be_right(system);
    }
  }
}

TEST(Overflow, CutsOffWithinRoundingOfTheCutoff) {
  for (const double gap : {-1e-6, -1e-14, 1e-14, 1e-6}) {
    const System system = dimer(System{}.cutoff * (1 + gap));
    for_each_overflow_kernel(system, [&](const KernelInfo& info, Kernel& kernel) {
      if (info.precision != Precision::f64 && std::abs(gap) < 1e-6) return;
      EXPECT_EQ(kernel.compute_forces_and_totals().energy < 0, gap < 0) << info.name() << gap;
    });
  }
}

}  // namespace
}  // namespace forcebench
