#include "tests/potentials/checks.hpp"

namespace forcebench {
namespace {

TEST(Buckingham, EveryKernelEqualsTheReference) {
  expect_right_on_hard_systems("buck", "900 0.15 2",
                               {"1 2 300 0.2 0 1.7", "3 3 0 1 0", "2 2*3 0 0.1 3 2.9"});
  expect_every_kernel_right(crystal("ar-buck", 3, 0));
}

TEST(Buckingham, ADimerHasTheTwoTerms) {
  const Reference pair = compute_reference(with_pairs(dimer(2), "buck", {"1 1 100 0.5 32"}));
  EXPECT_NEAR(pair.totals.energy, 100 * std::exp(-4) - 0.5, 1e-14);
  EXPECT_NEAR(pair.force[1].x, 200 * std::exp(-4) - 1.5, 1e-14);
  expect_slopes_of_the_energy(with_pairs(shaken_lattice(2), "buck", {"1 1 900 0.15 2"}));
}

TEST(Buckingham, TheCheckNoticesASmallChangeOfAParameter) {
  expect_the_check_to_notice(with_pairs(shaken_lattice(3), "buck", {"1 1 900 0.15 2"}),
                             with_pairs(shaken_lattice(3), "buck", {"1 1 900 0.15 2.02"}));
}

TEST(Buckingham, NeedsALength) {
  EXPECT_TRUE(contains(error_from([] { with_pairs(dimer(1), "buck", {"1 1 0 0 0"}); }),
                       "rho must be above 0"));
}

}  // namespace
}  // namespace forcebench
