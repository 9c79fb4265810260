#include <fmt/format.h>

#include "potentials/sw/sw.hpp"
#include "tests/potentials/checks.hpp"

namespace forcebench {
namespace {

constexpr const char* silicon = "2.1683 2.0951 1.8 21 1.2 -0.333333333333 7.049556277 0.6022245584";

// Three elements in which all that may differ does: each end of a bond has a gamma of its own.
std::string irregular_file(double tolerance) {
  constexpr std::array names{"Si", "Ge", "C"};
  std::string text;
  for (int place = 0; place < 27; ++place) {
    const int i = place / 9, j = place / 3 % 3, k = place % 3;
    const double pair = j == k ? 0.1 * (i + j) + 0.05 * i * j : 0.1 * (j + k);
    const double angle = 0.1 * i + 0.07 * j * k + 0.02 * (j + k);
    text += fmt::format("{} {} {} {} {} {} {} {} {} {} {} {} {} {}\n", names[i], names[j], names[k],
                        2 + pair, 2.1 - pair / 4, 1.8 - pair / 8, 21 - 9 * angle,
                        1.1 + 0.1 * i + 0.05 * j, angle - 0.4, 7 - pair, 0.6 + pair / 3, 4 + pair,
                        pair, tolerance);
  }
  return text;
}

class StillingerWeberFiles : public WithFolder {
 protected:
  // The atoms of a shaken crystal, on four types.
  System irregular(double tolerance = 0) {
    System system = with_type_count(crystal("si-sw", 2, 0.25, 0.95), 4);
    system.elements = {"C", "Si", "Ge", "Si"};
    options.elements = system.elements;
    options.potential_files = {write("three.sw", irregular_file(tolerance))};
    find_potential("sw").apply_options(options, system);
    return system;
  }
  System from_file(const std::string& parameters, const std::string& atoms) {
    options.potential_files = {write("parameters.sw", parameters)};
    return load("atoms.xyz", atoms);
  }
};

TEST(StillingerWeber, EveryKernelEqualsTheReference) {
  for (const double scale : {0.7, 1.0, 1.58})
    expect_every_kernel_right(skewed(crystal("si-sw", 2, 0.2, scale)));
  expect_every_kernel_right(crystal("si-sw", 1, 0));
  for (const std::size_t count : {0, 1, 2, 3, 9, 17})
    expect_every_kernel_right(cluster_of(crystal("si-sw", 2, 0.2), count));
}

TEST_F(StillingerWeberFiles, EveryKernelTakesElementsPowersAndATolerance) {
  expect_every_kernel_right(irregular());
  expect_every_kernel_right(irregular(0.01));
}

TEST_F(StillingerWeberFiles, EveryKernelIsRightWhereABondFadesAway) {
  for (const auto& [tolerance, r] : {std::pair{0.0, 3.7},
                                     {0.0, 3.77},
                                     {0.0, 3.77118},
                                     {0.01, 3.77118 + 2.0951 / std::log(0.01)}}) {
    expect_every_kernel_right(from_file(fmt::format("Si Si Si {} 4 0 {}\n", silicon, tolerance),
                                        fmt::format("2\n\nSi 0 0 0\nSi {} 0 0\n", r)));
  }
}

// In the diamond lattice each of an atom's two bonds is at the bottom of its well of depth epsilon.
TEST(StillingerWeber, SiliconHasItsPublishedEnergy) {
  System system = find_case("si-sw").build({1, 1, 1});
  const System diamond =
      crystal("si", 1, 0, 4 * 2.0951 * std::pow(2, 1.0 / 6) / std::sqrt(3) / 5.431);
  system.atoms = diamond.atoms;
  system.box = diamond.box;
  EXPECT_NEAR(compute_reference(system).totals.energy / 8, -2 * 2.1683, 1e-8);
}

TEST_F(StillingerWeberFiles, ForcesAndVirialAreDerivativesOfTheEnergy) {
  expect_slopes_of_the_energy(crystal("si-sw", 1, 0.3));
  expect_slopes_of_the_energy(irregular());
}

// From LAMMPS' pair_style sw on the same files.
TEST_F(StillingerWeberFiles, ThreeElementsHaveTheEnergyOfLammps) {
  const std::string atoms =
      "5\n\nSi 0 0 0\nGe 2.3 0.2 0\nC -0.5 1.9 0.3\nSi 0.4 -0.9 2.2\nGe 2 2.4 1\n";
  EXPECT_NEAR(compute_reference(from_file(irregular_file(0), atoms)).totals.energy,
              -7.2921491867889, 1e-11);
  EXPECT_NEAR(compute_reference(from_file(irregular_file(0.01), atoms)).totals.energy,
              -7.2721365715242, 1e-11);
}

TEST_F(StillingerWeberFiles, TheCheckNoticesASmallChangeOfAParameter) {
  const System system = crystal("si-sw", 2, 0.2);
  System changed = system;
  changed.potential.as<StillingerWeber>().entries[0].lambda *= 1.01;
  expect_the_check_to_notice(system, changed);
}

TEST_F(StillingerWeberFiles, ATermWithTwoDifferentEntriesIsRefused) {
  const auto error = [&](const std::string& from, const std::string& to) {
    std::string text = irregular_file(0);
    text.replace(text.find(from), from.size(), to);
    return error_from([&] { from_file(text, "2\n\nSi 0 0 0\nGe 2 0 0\n"); });
  };
  EXPECT_EQ(error("Si Si Ge 2.1 ", "Si Si Ge 2.100002 "), "no error");
  EXPECT_TRUE(contains(error("Si Si Ge 2", "Si Si Ge 3"), "parameters.sw:2: lambda * epsilon"));
  EXPECT_TRUE(contains(error("Si Ge Ge 2", "Si Ge Ge 3"), "parameters.sw:5: the two-body term"));
}

}  // namespace
}  // namespace forcebench
