#include "kernels/host/threads.hpp"

#include <gtest/gtest.h>

#include "kernels/registry/registry.hpp"
#include "potentials/catalogue.hpp"
#include "potentials/lj/lj.hpp"
#include "systems/core/error.hpp"
#include "tests/kernels/expect_right.hpp"
#include "tests/kernels/many_body_systems.hpp"

namespace forcebench {
namespace {

class Threads : public testing::Test {
 protected:
  void TearDown() override { set_thread_count(1); }
};

TEST_F(Threads, EveryKernelIsRightAndRepeatsExactly) {
  for (const System& system : {with_types(skewed(shaken_lattice(5)), Mixing::geometric), droplet(),
                               shaken_lattice(1), irregular_tersoff(), crystal("si", 3, 0.2),
                               alloy(), cluster_of(crystal("cu", 1, 0.1), 2)}) {
    const Reference reference = compute_reference(system);
    for (const KernelInfo* info : runnable_kernels(system)) {
      const auto forces_with = [&](Kernel& kernel, int threads) {
        set_thread_count(threads);
        kernel.search(system);
        kernel.compute_forces();
        std::vector<Vec3> forces(system.atoms.size());
        kernel.get_forces(0, forces);
        return forces;
      };
      const auto kernel = info->make();
      const std::vector<Vec3> first = forces_with(*kernel, 3);
      expect_right(*info, *kernel, system, reference);
      forces_with(*kernel, 2);
      EXPECT_TRUE(forces_with(*kernel, 3) == first) << info->name();
    }
  }
}

TEST_F(Threads, WaterKeepsItsExclusions) {
  const System system = find_case("water").build({1, 1, 1});
  const Reference reference = compute_reference(system);
  set_thread_count(3);
  for (const KernelInfo* info : runnable_kernels(system)) {
    if (info->isa != default_kernel(system, Precision::f32).isa) continue;
    const auto kernel = info->make();
    kernel->search(system);
    expect_right(*info, *kernel, system, reference);
  }
}

TEST_F(Threads, TheFirstFailingPartIsReported) {
  set_thread_count(3);
  std::vector<int> ran(5);
  try {
    for_each_part(ran.size(), [&](std::size_t part) {
      ++ran[part];
      if (part > 1) throw InputError(std::to_string(part));
    });
    ADD_FAILURE() << "nothing was thrown";
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "2");
  }
  EXPECT_EQ(ran, std::vector<int>(5, 1));
}

}  // namespace
}  // namespace forcebench
