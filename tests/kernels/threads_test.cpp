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

// Every column is then cut, and most molecules lie in several parts.
TEST_F(Threads, ManyAreRightAndRepeatExactly) {
  for (const System& system : {find_case("water").build({1, 1, 1}), skewed(shaken_lattice(6)),
                               droplet(), crystal("si", 4, 0.2), alloy()}) {
    set_thread_count(1);
    const Reference reference = compute_reference(system);
    set_thread_count(64);
    for (const Precision precision : {Precision::f64, Precision::f32}) {
      const KernelInfo& info = default_kernel(system, precision);
      std::array<std::vector<Vec3>, 2> forces;
      for (std::vector<Vec3>& result : forces) {
        const auto kernel = info.make();
        kernel->search(system);
        expect_right(info, *kernel, system, reference);
        result.resize(system.atoms.size());
        kernel->get_forces(0, result);
      }
      EXPECT_TRUE(forces[0] == forces[1]) << info.name();
    }
  }
}

TEST_F(Threads, TheReferenceIsThatOfOneThreadAndRepeatsExactly) {
  // The first needs two rounds on three threads, and the last leaves threads without an atom.
  for (const System& system :
       {shaken_lattice(6), irregular_tersoff(), crystal("si-sw", 2, 0.2), alloy(), dimer(2.5)}) {
    set_thread_count(1);
    const Reference one = compute_reference(system);
    set_thread_count(3);
    const Reference three = compute_reference(system);
    EXPECT_TRUE(compute_reference(system).force == three.force);
    EXPECT_EQ(three.useful_pairs, one.useful_pairs);
    EXPECT_EQ(three.edge_pairs.size(), one.edge_pairs.size());
    EXPECT_EQ(three.neighbour_distance, one.neighbour_distance);
    EXPECT_DOUBLE_EQ(three.totals.energy, one.totals.energy);
    EXPECT_DOUBLE_EQ(three.totals.virial, one.totals.virial);
    ASSERT_EQ(three.force.size(), one.force.size());
    for (std::size_t atom = 0; atom < one.force.size(); ++atom) {
      EXPECT_LE(norm(three.force[atom] - one.force[atom]), 1e-15 * one.stiffness[atom]);
      EXPECT_NEAR(three.stiffness[atom], one.stiffness[atom], 1e-14 * one.stiffness[atom]);
    }
  }
}

TEST_F(Threads, OnlyWorkForAllThreadsCountsAsParallel) {
  set_thread_count(2);
  const ParallelTimer timer;
  for_each_part(1, [](std::size_t) {});
  EXPECT_EQ(timer.seconds(), 0);
  for_each_part(2, [](std::size_t) {});
  EXPECT_GT(timer.seconds(), 0);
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
