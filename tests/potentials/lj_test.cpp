#include "potentials/lj/lj.hpp"

#include "tests/potentials/checks.hpp"

namespace forcebench {
namespace {

TEST(LennardJones, EveryKernelTakesATableOfPairsWithTheirOwnCutoffs) {
  for (const std::size_t count : {3, 7}) {
    for (const bool shifted : {false, true}) {
      System mixture = with_pairs(with_type_count(skewed(shaken_lattice(3)), count), "lj",
                                  {"* * 1 0.9", "1 2 1.5 0.8 2", "3 3 0 0", "2 3 0.5 0.88 1.7"});
      mixture.potential.as<LennardJones>().shifted = shifted;
      ASSERT_FALSE(mixture.potential.as<LennardJones>().follows_rule());
      expect_every_kernel_right(mixture);
    }
  }
}

TEST(PairPotentials, EveryKernelShiftsTheEnergy) {
  const std::pair<const char*, Lines> potentials[] = {{"lj", {"* * 1 0.9"}},
                                                      {"lj", {"1 1 1 0.9", "2 2 2 0.8"}},
                                                      {"morse", {"* * 0.8 3 1.1", "1 2 1 2 1 2"}},
                                                      {"buck", {"* * 900 0.15 2"}}};
  for (const auto& [name, lines] : potentials) {
    System system = with_pairs(with_type_count(shaken_lattice(3), 2), name, lines);
    const double unshifted = compute_reference(system).totals.energy;
    system.potential.as<PairPotential>().shifted = true;
    EXPECT_GT(compute_reference(system).totals.energy, unshifted);
    expect_every_kernel_right(system);
  }
}

}  // namespace
}  // namespace forcebench
