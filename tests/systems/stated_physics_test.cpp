// What a data file, a dump or a potential file says of the physics is used, or is named.

#include <fmt/format.h>

#include <cmath>

#include "kernels/reference/reference.hpp"
#include "systems/core/temperature.hpp"
#include "systems/writers/dump_writer.hpp"
#include "tests/systems/support.hpp"

namespace forcebench {
namespace {

using Topic = Account::Topic;
using Physics = WithFolder;

std::string data(const std::string& sections, const std::string& counts = "2 atoms\n2 atom types") {
  return "title\n" + counts + "\n0 10 xlo xhi\n0 10 ylo yhi\n0 10 zlo zhi\n" + sections;
}

std::string dump(const std::string& units, const std::string& atoms, double height = 10) {
  return fmt::format(
      "{}ITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS pp pp pp\n0 10\n0 10\n0 {}\nITEM: ATOMS {}",
      units.empty() ? "" : "ITEM: UNITS\n" + units + "\n", std::ranges::count(atoms, '\n') - 1,
      height, atoms);
}

// With F = -rho, Z = z and a density of 1 - r / 5, which any cubic holds exactly.
std::string funcfl(int atomic_number, double mass, double z, int points) {
  const double dr = 5.0 / (points - 1);
  std::string text =
      fmt::format("UNITS: metal\n{} {}\n11 0.2 {} {} 4\n", atomic_number, mass, points, dr);
  for (int k = 0; k < 11; ++k) text += fmt::format("{}\n", -0.2 * k);
  for (int k = 0; k < points; ++k) text += fmt::format("{}\n", z);
  for (int k = 0; k < points; ++k) text += fmt::format("{}\n", 1 - k * dr / 5);
  return text;
}

double energy(const System& system) { return compute_reference(system).totals.energy; }

constexpr const char* two_atoms = "Atoms\n1 1 1 1 1\n2 2 3 1 1\n";

TEST_F(Physics, PairCoefficientsAreUsed) {
  const std::string table = "PairIJ Coeffs # lj/cut\n1 1 1 1 2.5\n1 2 1.5 0.8 2.1\n2 2 0.5 0.9 3\n";
  const System mixture = load("a.data", data(table + two_atoms));
  EXPECT_NEAR(energy(mixture), lj_energy(1.5, 0.8, 2), 1e-15);
  EXPECT_TRUE(contains(fact_of(mixture, Topic::cutoff), "2.1 to 3, by pair"));
  EXPECT_EQ(warnings_of(mixture), "");

  options.boundary = "s";
  const System mixed =
      load("a.data", data(std::string("Pair Coeffs # lj/cut\n1 1 1\n2 4 4\n") + two_atoms));
  EXPECT_NEAR(energy(mixed), 0, 1e-15);
  EXPECT_TRUE(contains(warnings_of(mixed), "no cutoff, so it is 10"));

  const std::string morse = "PairIJ Coeffs # morse\n1 1 1 1 1 3\n1 2 0.7 1 2 3\n2 2 1 1 1 3\n";
  EXPECT_NEAR(energy(load("a.data", data(morse + two_atoms))), -0.7, 1e-15);
  const System other =
      load("a.data", data(std::string("Pair Coeffs # gauss\n1 1 1\n2 4 4\n") + two_atoms));
  EXPECT_EQ(fact_of(other, Topic::left_out), "the pair coefficients of 'gauss'");
}

TEST_F(Physics, BondsExcludeAndUnusedChargesAreNamed) {
  const std::string file = data("Atoms\n1 1 1 0.5 1 1 1\n2 1 1 -0.5 2.1 1 1\nBonds\n1 1 1 2\n",
                                "2 atoms\n1 bonds\n1 atom types");
  const System system = load("a.data", file);
  EXPECT_EQ(energy(system), 0);
  EXPECT_TRUE(contains(warnings_of(system), "the charges; --coulomb"));
  options.words["--special-bonds"] = {"lj 0.5 1 1"};
  EXPECT_NEAR(energy(load("a.data", file)), lj_energy(0.5, 1, 1.1), 1e-15);
  options = {};
  options.potential = "lj";
  EXPECT_TRUE(contains(warnings_of(load("a.data", file)), "the exclusions of bonded pairs"));
}

TEST_F(Physics, ACallerThatLacksTheFilesPotentialGetsTheDefaultAndAWarning) {
  options.input = write("a.data", data("Atoms\n1 1 1 1 1 1\n2 1 1 2.1 1 1\nBonds\n1 1 1 2\n",
                                       "2 atoms\n1 bonds\n1 atom types"));
  EXPECT_EQ(potential_name(open_files(options)), "mol-lj");
  const System system = load_system(
      open_files(options, [](const SystemSelection& one) { return potential_name(one) == "lj"; }));
  EXPECT_NEAR(energy(system), lj_energy(1, 1, 1.1), 1e-15);
  EXPECT_TRUE(contains(warnings_of(system), "asks for the potential molecules"));
}

TEST_F(Physics, ABareAtomsSectionIsSettledByItsColumns) {
  const auto types = [&](const std::string& atoms) {
    return load("a.data", data("Atoms\n" + atoms)).atoms.type;
  };
  using Types = std::vector<std::int32_t>;
  EXPECT_EQ(types("1 1 1 1 1 1\n2 2 -1 3 1 1\n"), (Types{0, 1}));  // A charge.
  EXPECT_EQ(types("1 2 1.0 1 1 1\n2 1 2.0 3 1 1\n"), (Types{1, 0}));
  EXPECT_EQ(types("1 1 2 1 1 1\n2 7 1 3 1 1\n"), (Types{1, 0}));  // A molecule.
  EXPECT_TRUE(contains(
      warnings_of(load("a.data", data("Atoms\n1 1 1 1 1 0.0 0.0 0.0\n2 2 2 1 1 0.0 0.0 0.0\n"))),
      "do not look like image flags"));
  const System spheres = load("a.data", data("Atoms\n1 2 1 6 1 1 1\n2 1 2 3 3 1 1\n"));
  EXPECT_EQ(spheres.atoms.type, (Types{1, 0}));
  EXPECT_NEAR(spheres.mass[1], std::acos(-1), 1e-15);
  EXPECT_TRUE(contains(warnings_of(spheres), "sphere"));
  EXPECT_TRUE(
      refuses("a.data", data("Atoms\n1 1 2 1 1 1\n2 2 1 3 1 1\n"), "a.data:8: 6 columns fit"));
}

TEST_F(Physics, FuncflFilesMixOnTheCoarserGrid) {
  const std::string copper = write("first", funcfl(29, 63.55, 1, 51));
  const std::string gold = write("second", funcfl(79, 196.97, 3, 21));
  options.potential_files = {copper, gold};
  const System alloy = load("a.data", data(two_atoms));
  EXPECT_NEAR(energy(alloy), 27.2 * 0.529 * 3 / 2 - 2 * 0.6, 1e-12);
  EXPECT_EQ(alloy.elements, (std::vector<std::string>{"Cu", "Au"}));

  const System named =
      load("a.data", data(std::string("Masses\n1 197 # Au\n2 63.5 # Cu\n") + two_atoms));
  EXPECT_EQ(named.elements, (std::vector<std::string>{"Au", "Cu"}));
  EXPECT_EQ(warnings_of(named), "");
  const std::string unnamed = data(std::string("Masses\n1 197\n2 63.5\n") + two_atoms);
  EXPECT_TRUE(contains(warnings_of(load("a.data", unnamed)), "but is Cu, which weighs"));
  options.potential_files = {gold};
  EXPECT_TRUE(contains(warnings_of(load("a.data", unnamed)), "but are one element, Au"));
}

TEST_F(Physics, VelocitiesAreConvertedToThePotentialsUnits) {
  const std::string real =
      dump("real", "type mass x y z vx\n1 63.55 1 1 1 0.002\n1 63.55 3 1 1 -0.002\n");
  const double kelvin = 2 * 63.55 * 4 * 1.0364269656e-4 / (3 * 8.617333262e-5);
  EXPECT_NEAR(temperature_of(load("a.dump", real)), kelvin, 1e-3);
  EXPECT_TRUE(contains(warnings_of(load("a.dump", real)), "not in reduced units"));
  options.potential_files = {write("Cu.eam", funcfl(29, 63.55, 1, 51))};
  const System metal = load("a.dump", real);
  EXPECT_EQ(metal.units, metal_units);
  EXPECT_NEAR(temperature_of(metal), kelvin, 1e-9);
  options.units = "real";
  EXPECT_NEAR(energy(load("a.dump", real)) / energy(metal), 23.060549, 1e-9);
}

TEST_F(Physics, ADumpOfOursKeepsItsTemperature) {
  const System first =
      load("a.dump", dump("real", "type mass x y z vx\n1 40 1 1 1 0.002\n1 40 3 1 1 -0.002\n"));
  OutputFile file(path("b.dump"));
  write_atom_dump(file, first, 0);
  file.commit();
  options.input = path("b.dump");
  options.mass = {40};
  EXPECT_DOUBLE_EQ(temperature_of(load_system(options)), temperature_of(first));
}

TEST_F(Physics, AFileThatLacksAPartStillRunsAndSaysSo) {
  const std::string buck = "Pair Coeffs # buck\n1 900 0.2 1\n2 800 0.2 1\n";
  EXPECT_TRUE(contains(warnings_of(load("a.data", data(buck + two_atoms))), "pair ij"));
  EXPECT_TRUE(
      contains(warnings_of(load("a.data", data(two_atoms, "2 atoms\n1 bonds"))), "counts 1 bonds"));
  const System system = load("a.dump", dump("", "type mass x y z\n1 0 1 1 1\n2 3 3 1 1\n"));
  EXPECT_EQ(system.mass, (std::vector{1.0, 3.0}));
  EXPECT_TRUE(contains(warnings_of(system), "masses that are not above 0"));
}

TEST_F(Physics, MomentaOfAseGiveVelocities) {
  const System system = load("a.xyz",
                             "2\nProperties=species:S:1:pos:R:3:momenta:R:3\n"
                             "Ar 0 0 0 2 0 0\nAr 2 0 0 -2 0 0\n");
  EXPECT_NEAR(kinetic_energy(system), 4 / 39.95, 1e-14);
}

TEST_F(Physics, WaterIsRecognisedInNanometresAndInAngstroms) {
  const std::string gro =
      "water\n6\n    1SOL     OW    1   1.000   1.000   1.000\n"
      "    1SOL    HW1    2   1.100   1.000   1.000\n    1SOL    HW2    3   0.967   1.094   1.000\n"
      "    2SOL     OW    4   1.000   1.000   1.300\n    2SOL    HW1    5   1.000   1.100   1.300\n"
      "    2SOL    HW2    6   1.094   0.967   1.300\n3 3 3\n";
  const std::string xyz =
      "6\nLattice=\"30 0 0 0 30 0 0 0 30\"\nO 10 10 10\nH 11 10 10\nH 9.67 10.94 10\n"
      "O 10 10 13\nH 10 11 13\nH 10.94 9.67 13\n";
  const System recognised = load("a.gro", gro);
  EXPECT_TRUE(contains(fact_of(recognised, Topic::potential), "spce, as rf [recognised in"));
  EXPECT_NEAR(energy(load("a.xyz", xyz)), energy(recognised), 1e-10);
  options.numbers["--sigma"] = {0.05};
  EXPECT_TRUE(contains(warnings_of(load("a.gro", gro)), "looks like water"));
  options = {};
  EXPECT_TRUE(refuses("b.xyz", "4\n\nO 10 10 10\nH 11 10 10\nH 9.67 10.94 10\nM 10.1 10.1 10\n",
                      "four-site"));
}

TEST_F(Physics, AtomsDoNotMeetTheirImagesThroughAnOpenSide) {
  const std::string sheet = dump("", "x y z\n1 1 0\n3 1 0\n6 6 0\n8 6 0\n", 1);
  EXPECT_TRUE(contains(warnings_of(load("a.dump", sheet)), "--dimension 2"));
  options.dimension = 2;
  EXPECT_NEAR(energy(load("a.dump", sheet)), 2 * lj_energy(1, 1, 2), 1e-15);
  EXPECT_TRUE(refuses("a.dump", dump("", "x y z\n1 1 0\n3 1 1\n"), "all atoms have one z"));

  options = {};
  const std::string slab = data("Atoms\n1 1 1 1 0.001\n2 2 2 1 9.999\n");
  EXPECT_TRUE(contains(warnings_of(load("a.data", slab)), "--boundary p,p,s"));
  options.boundary = "p,p,s";
  const System open = load("a.data", slab);
  EXPECT_EQ(energy(open), 0);
  EXPECT_TRUE(contains(warnings_of(open), "no pair is in range"));
  EXPECT_EQ(load("a.xyz", "1\nLattice=\"0 0 0 0 0 0 0 0 0\"\nA 0 0 0\n").box.periodic[2], false);
}

TEST_F(Physics, PairsInsideTheCoreAreNamed) {
  EXPECT_TRUE(contains(warnings_of(load("a.data", data("Atoms\n1 1 1 1 1\n2 2 1.4 1 1\n"))),
                       "atom 1 and atom 2 are 0.4 apart, deep inside"));
}

TEST_F(Physics, FilesOfOtherKindsAreRefusedWithTheWayOn) {
  using namespace std::string_literals;
  EXPECT_TRUE(refuses("a.xtc", "\0\0\x07\xCB\0\0\0\x09"s, "gmx trjconv"));
  EXPECT_TRUE(refuses("a.trr", "\0\0\x07\xC9\0\0\0\x0D"s, "gmx trjconv"));
  EXPECT_TRUE(refuses("a.tpr", "\0\0\0\x0F\0\0\0\x0EVERSION 2026"s, "gmx editconf"));
  EXPECT_TRUE(refuses("a.dcd", "T\0\0\0CORD\0\0"s, "binary DCD"));
  EXPECT_TRUE(
      refuses("POSCAR", "Ar\n1.0\n6 0 0\n0 6 0\n0 0 6\nAr\n1\nDirect\n0 0 0\n", "ase convert"));
  EXPECT_TRUE(refuses("a.xyz", std::string(1'000'001, '\n'), "blank lines in a row"));
  EXPECT_EQ(parse_number("1.5E+1.0"), 15);
  EXPECT_EQ(parse_number("1.5E+1.5"), std::nullopt);
}

}  // namespace
}  // namespace forcebench
