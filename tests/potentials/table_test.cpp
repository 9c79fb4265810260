#include <fmt/format.h>

#include "tests/potentials/checks.hpp"

namespace forcebench {
namespace {

// strength * exp(-r), from 0.25 to 6.25. With a heading's spacing, the lines' own r are wrong.
std::string section_of(std::string_view keyword, double strength, std::string_view spacing = "") {
  constexpr int count = 1201;
  std::string text = fmt::format("{}\nN {} {}\n\n", keyword, count, spacing);
  for (int k = 0; k < count; ++k) {
    const double share = k / (count - 1.0);
    const double r = spacing.starts_with("RSQ") ? std::sqrt(0.0625 + 39 * share) : 0.25 + 6 * share;
    text +=
        fmt::format("{0} {1} {2} {2}\n", k + 1, spacing.empty() ? r : 0, strength * std::exp(-r));
  }
  return text;
}

class PairTables : public WithFolder {
 protected:
  void SetUp() override {
    WithFolder::SetUp();
    file = write("pairs.table", "# UNITS: lj\n\n" + section_of("PLAIN", 1) +
                                    section_of("EVEN", 2, "R 0.25 6.25") + "\n# next\n" +
                                    section_of("SQUARES", 3, "RSQ 0.25 6.25 FPRIME -2.34 -0.0058"));
  }
  std::string error_in(const std::string& content, const std::string& words = "T") {
    const std::string line = "1 1 " + write("bad.table", content) + " " + words;
    return error_from([&] { with_pairs(dimer(1), "table", {line}); });
  }

  std::string file;
};

TEST_F(PairTables, EveryKernelEqualsTheReference) {
  expect_right_on_hard_systems("table", file + " PLAIN",
                               {"1 2 " + file + " EVEN 1.7", "2*3 3 " + file + " SQUARES 2.9"});
  expect_every_kernel_right(crystal("lj-table", 3, 0));
}

TEST_F(PairTables, EachSpacingGivesTheFunctionOfItsFile) {
  for (const auto& [keyword, strength] : {std::pair{" PLAIN", 1}, {" EVEN", 2}, {" SQUARES", 3}}) {
    for (const double r : {0.9, 1.2345, 2.499}) {
      const Reference pair =
          compute_reference(with_pairs(dimer(r), "table", {"1 1 " + file + keyword}));
      EXPECT_NEAR(pair.totals.energy, strength * std::exp(-r), 1e-8) << keyword;
      EXPECT_NEAR(pair.force[1].x, strength * std::exp(-r), 1e-8) << keyword;
    }
  }
}

TEST_F(PairTables, TheCaseIsLennardJones) {
  options.case_name = "lj-table";
  options.cells = {3};
  options.cutoff = 3;
  System system = load_system(options);
  const Reference tabulated = compute_reference(system);
  system.potential = LennardJones();
  const Reference exact = compute_reference(system);
  EXPECT_EQ(tabulated.useful_pairs, exact.useful_pairs);
  EXPECT_NEAR(tabulated.totals.energy, exact.totals.energy, 1e-7 * std::abs(exact.totals.energy));
  EXPECT_TRUE(near(tabulated.force[5], exact.force[5], 1e-5));
}

TEST_F(PairTables, TheCheckNoticesASmallChange) {
  const std::string other = write("other.table", section_of("PLAIN", 1.01));
  expect_the_check_to_notice(with_pairs(shaken_lattice(3), "table", {"1 1 " + file + " PLAIN"}),
                             with_pairs(shaken_lattice(3), "table", {"1 1 " + other + " PLAIN"}));
}

TEST_F(PairTables, APairBeforeTheStartHasNoForce) {
  const System system = with_pairs(dimer(0.2), "table", {"1 1 " + file + " PLAIN"});
  EXPECT_TRUE(contains(error_from([&] { compute_reference(system); }), "the table starts at 0.25"));
  for (const KernelInfo* info : runnable_kernels(system)) {
    const auto kernel = info->make();
    kernel->search(system);
    EXPECT_TRUE(std::isnan(kernel->compute_forces_and_totals().energy)) << info->name();
  }
}

TEST_F(PairTables, APotentialFileNeedsAKeywordOnlyIfItHasSeveral) {
  const std::string atoms = "2\n\nA 0 0 0\nB 2 0 0\n";
  options.potential_files = {write("one two.table", section_of("T", 1))};
  EXPECT_EQ(load("pair.xyz", atoms).cutoff, 6.25);
  options.potential_files = {file};
  EXPECT_TRUE(refuses("pair.xyz", atoms, "choose with --pair-coeff 'I J KEYWORD'"));
  options.words["--pair-coeff"] = {"* * PLAIN 3", "1 2 EVEN 2.5"};
  EXPECT_NEAR(compute_reference(load("pair.xyz", atoms)).totals.energy, 2 * std::exp(-2), 1e-8);
  options.numbers["--table-points"] = {2.5};
  EXPECT_TRUE(refuses("pair.xyz", atoms, "--table-points must be a whole number"));
}

// Even steps in r^2 are coarse at the start of a wide table.
TEST_F(PairTables, GetAsManyPointsAsTheyNeed) {
  std::string text = "LJ\nN 11501\n\n";
  for (int k = 0; k < 11501; ++k) {
    const double r = 0.5 + 0.001 * k, six = std::pow(r, -6);
    text +=
        fmt::format("{} {} {} {}\n", k + 1, r, 4 * six * (six - 1), 24 * six * (2 * six - 1) / r);
  }
  options.potential_files = {write("wide.table", text)};
  const auto dimer = [&] { return load("a.xyz", "2\n\nA 0 0 0\nA 1 0 0\n"); };
  EXPECT_NEAR(compute_reference(dimer()).force[1].x, 24, 3e-5);
  EXPECT_EQ(warnings_of(dimer()), "");
  options.numbers["--table-points"] = {2000};
  EXPECT_TRUE(contains(warnings_of(dimer()), "give more --table-points"));
}

TEST_F(PairTables, DoubtfulOnesGetAWarning) {
  const auto warnings = [&](const std::string& heading, const std::string& points) {
    options.potential_files = {write("bad.table", "T\nN 5 " + heading + "\n" + points)};
    return warnings_of(load("a.xyz", "2\n\nA 0 0 0\nA 2 0 0\n"));
  };
  const std::string falling = "1 1 4 1\n2 2 3 1\n3 3 2 1\n4 4 1 1\n5 5 0 1\n";
  EXPECT_EQ(warnings("R 1 5", falling), "");
  EXPECT_TRUE(contains(warnings("RSQ 1 5", falling), "bad.table:4: r is 2, but RSQ puts"));
  EXPECT_TRUE(
      contains(warnings("", "1 1 4 -1\n2 2 3 -1\n3 3 2 -1\n4 4 1 -1\n5 5 0 -1\n"), "not -dE/dr"));
}

TEST_F(PairTables, BringTheirUnits) {
  options.potential_files = {write("metal.table", "# UNITS: metal\n" + section_of("T", 1))};
  const System system = load("a.gro",
                             "\n2\n    1HE      He    1   0.000   0.000   0.000\n"
                             "    2HE      He    2   0.300   0.000   0.000\n3 3 3\n");
  EXPECT_EQ(system.units.name, metal_units.name);
  EXPECT_NEAR(system.mass[0], 4.0026, 1e-4);
  EXPECT_NEAR(compute_reference(system).totals.energy, std::exp(-3), 1e-8);
}

TEST_F(PairTables, FaultsAreNamedWithTheirLine) {
  const std::string points = "\n1 1 1 1\n2 3 0 0\n";
  EXPECT_EQ(error_in("T\nN 2\n" + points), "no error");
  EXPECT_TRUE(contains(error_in(""), "the file has no table"));
  EXPECT_TRUE(contains(error_in("U\nN 2\n" + points), "has no table"));
  EXPECT_TRUE(contains(error_in("T\nN 3\n" + points), "ends after 2 of a table's 3 points"));
  EXPECT_TRUE(contains(error_in("T\nN 2\n" + points + "3 4 0 0\n"), "bad.table:6: expected a"));
  EXPECT_TRUE(contains(error_in("T\nN 2 R 1\n" + points), "bad.table:2: R lacks a value"));
  EXPECT_TRUE(contains(error_in("T\nN 2 R 3 1\n" + points), "two rising distances"));
  EXPECT_TRUE(contains(error_in("T\nN 2 BITMAP 1 3\n" + points), "BITMAP"));
  EXPECT_TRUE(contains(error_in("T\nN 2\n\n1 3 1 1\n2 3 0 0\n"), "bad.table:5: r is 3"));
  EXPECT_TRUE(contains(error_in("T\nN 2\n\n1 1 1\n2 3 0 0\n"), "bad.table:4: expected"));
  EXPECT_TRUE(contains(error_in("T\nN 2\n" + points + "T\nN 2\n" + points), "a second table"));
  EXPECT_TRUE(contains(error_in("T\nN 2\n" + points, "T 3.5"), "the cutoff cannot be 3.5"));
}

}  // namespace
}  // namespace forcebench
