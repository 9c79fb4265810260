#include "tests/potentials/checks.hpp"

namespace forcebench {
namespace {

TEST(Morse, EveryKernelEqualsTheReference) {
  expect_right_on_hard_systems("morse", "0.8 3 1.1",
                               {"1 2 0.3 5 0.9 1.7", "3 3 0 0 0", "2 2*3 1.5 2 1.3 2.9"});
  expect_every_kernel_right(crystal("cu-morse", 3, 0));
}

TEST(Morse, HasItsWellAtR0) {
  const Reference well = compute_reference(with_pairs(dimer(1.1), "morse", {"1 1 0.8 3 1.1"}));
  EXPECT_DOUBLE_EQ(well.totals.energy, -0.8);
  EXPECT_NEAR(well.force[0].x, 0, 1e-15);
  // Where exp(-alpha (r - r0)) is 1/2, the pull is greatest: alpha D0 / 2.
  const System stretched = with_pairs(dimer(1.1 + std::log(2) / 3), "morse", {"1 1 0.8 3 1.1"});
  EXPECT_NEAR(compute_reference(stretched).force[0].x, 1.2, 1e-14);
  expect_slopes_of_the_energy(with_pairs(shaken_lattice(2), "morse", {"1 1 0.8 3 1.1"}));
}

TEST(Morse, TheCheckNoticesASmallChangeOfAParameter) {
  expect_the_check_to_notice(with_pairs(shaken_lattice(3), "morse", {"1 1 0.8 3 1.1"}),
                             with_pairs(shaken_lattice(3), "morse", {"1 1 0.8 3.01 1.1"}));
}

TEST(Morse, EachPairOfTypesHasItsOwnCutoff) {
  System pair = with_type_count(dimer(2), 2);
  EXPECT_EQ(compute_reference(with_pairs(pair, "morse", {"* * 1 1 1"})).useful_pairs, 1);
  pair = with_pairs(pair, "morse", {"* * 1 1 1 3", "2 1 1 1 1 1.9"});
  EXPECT_EQ(pair.cutoff, 3);
  EXPECT_EQ(compute_reference(pair).useful_pairs, 0);
}

TEST(Morse, BadCoefficientsAreRefused) {
  const auto error = [](const Lines& lines) {
    return error_from([&] { with_pairs(with_type_count(dimer(1), 2), "morse", lines); });
  };
  EXPECT_TRUE(contains(error({"1 1 1 1 1", "2 2 1 1 1"}), "give --pair-coeff '1 2 D0 alpha r0'"));
  EXPECT_TRUE(contains(error({"* * 1 1"}), "expected 'I J D0 alpha r0'"));
  EXPECT_TRUE(contains(error({"* * 1 nan 1"}), "alpha is"));
  EXPECT_TRUE(contains(error({"* * 1 -1 1"}), "alpha cannot be negative"));
  EXPECT_TRUE(contains(error({"1 3 1 1 1"}), "is no atom type"));
  EXPECT_TRUE(contains(error({"* * 1 1 1 0"}), "the cutoff must be above 0"));
}

using MorseInput = WithFolder;

TEST_F(MorseInput, NeedsACutoff) {
  options.potential = "morse";
  options.words["--pair-coeff"] = {"* * 1 1 1"};
  EXPECT_TRUE(refuses("pair.xyz", "2\n\nCu 0 0 0\nCu 2 0 0\n", "give --cutoff"));
}

}  // namespace
}  // namespace forcebench
