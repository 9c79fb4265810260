#include "potentials/water/water.hpp"
#include "tests/systems/support.hpp"

namespace forcebench {
namespace {

const std::string box_line = "   2.00000   3.00000   4.00000\n";
const std::string molecule =
    "    1SOL     OW    1   0.020   0.500   0.500\n"
    "    1SOL    HW1    2   0.120   0.500   0.500\n"
    "    1SOL    HW2    3   1.987   0.594   0.500\n";

class Gro : public WithFolder {
 protected:
  System load_atom(const std::string& line, const std::string& box = "9000 9000 9000\n") {
    return load("a.gro", "title\n1\n" + line + "\n" + box);
  }
};

TEST_F(Gro, ReadsEveryFormOfAnAtom) {
  const Vec3 small{1.5, 2.25, 3.125};
  const Vec3 large{1001.5, 1002.25, 1003.125};
  const Vec3 moving{-10.5, -20.25, 0.0625};
  const std::tuple<std::string, Vec3, Vec3> rows[] = {
      {"    1SOL     OW    1   1.500   2.250   3.125", small, {}},
      {"    1SOL     OW    1   1.500   2.250   3.125-10.5000-20.2500  0.0625  ", small, moving},
      {"    1SOL     OW    1   1.50000   2.25000   3.12500-10.500000-20.250000  0.062500", small,
       moving},
      {"    1SOL     OW    11001.5001002.2501003.125", large, {}},
      {"    1SOL     OW    1   1.5001002.250   3.125 -1.0000  2.0000  3.0000",
       {1.5, 1002.25, 3.125},
       {-1, 2, 3}},
      {"    1SOL     OW100000   1.500   2.250   3.125", small, {}},
      {"100000SOL     OW3000001001.5001002.2501003.125", large, {}},
      {"    1A.B   C1.2*****   1.500   2.250   3.125", small, {}},
      {"1SOL\tOW\t1\t+1.5\t.225D1\t3.125", small, {}}};
  for (const auto& [line, position, velocity] : rows) {
    const System system = load_atom(line);
    EXPECT_TRUE(near(system.atoms.position[0], position)) << line;
    EXPECT_TRUE(near(system.atoms.velocity[0], velocity)) << line;
  }
}

TEST_F(Gro, KeepsNamesAndIdsPastFiveDigits) {
  const std::string first = "t\n2\n99999SOL     OW99999   0.100   0.100   0.100\n";
  const System widened =
      load("a.gro", first + "100000SOL     OW100000   1.100   0.100   0.100\n" + box_line);
  EXPECT_EQ(widened.atoms.id, (std::vector<std::int64_t>{99999, 100000}));
  EXPECT_EQ(widened.type_count(), 1U);
  const System wrapped =
      load("a.gro", first + "    0SOL    HW1    0   1.100   0.100   0.100\n" + box_line);
  EXPECT_EQ(wrapped.atoms.id, (std::vector<std::int64_t>{1, 2}));
  EXPECT_EQ(wrapped.type_count(), 2U);
}

TEST_F(Gro, ReadsEveryFormOfTheBox) {
  const std::string atom = "    1Ar      Ar    1   0.100   0.100   0.100";
  const Box tilted = load_atom(atom, "5 6 7 0 0 1 0 -2 3").box;
  EXPECT_TRUE(near(tilted.edges[1], {1, 6, 0}));
  EXPECT_TRUE(near(tilted.edges[2], {-2, 3, 7}));
  const Box touching = load_atom(atom, " 500.000001000.5000012000.25000\n").box;
  EXPECT_TRUE(
      near(touching.edges[0] + touching.edges[1] + touching.edges[2], {500, 1000.5, 12000.25}));
  options.box = {8};
  EXPECT_EQ(load_atom(atom, "0 0 0\n").box.volume(), 512);
}

TEST_F(Gro, FindsFramesUnderAnyTitle) {
  std::string text;
  for (const std::string title : {"", "3", "water, t= 1.0", ""}) {
    const std::string side = std::to_string(text.size() + 2);
    text.append(title).append("\n3\n").append(molecule).append(side).append(" 1 1\n");
  }
  double last = 0;
  for (long frame = 0; frame < 4; ++frame) {
    options.frame = frame;
    const double length = load("A.GRO", text + "\n").box.edges[0].x;
    EXPECT_GT(length, last);
    last = length;
  }
  options.frame = 4;
  EXPECT_TRUE(refuses("a.gro", text, "the last is 3"));
}

TEST_F(Gro, IsKnownByItsContent) {
  const std::string rest = "\n3\n" + molecule + box_line;
  for (const std::string title : {"", "3", "water"}) {
    EXPECT_EQ(load("conf", title + rest).box.volume(), 24) << title;
  }
  EXPECT_EQ(load("conf", "2\n2\n1 0.0 0.0 0.0\n1 1.0 0.0 0.0\n").atoms.size(), 2U);
}

TEST_F(Gro, IsConvertedToAngstromsForTersoff) {
  options.potential_files = {write("a.tersoff", "Si Si Si 3 1 1 4 2 0 2 0.3 1 90 3 0.25 3 900\n")};
  const System system =
      load_atom("    1Si      Si    1   0.150   0.250   0.500  0.1000  0.0000  0.0000", box_line);
  EXPECT_TRUE(near(system.atoms.position[0], {1.5, 2.5, 5}));
  EXPECT_TRUE(near(system.atoms.velocity[0], {1, 0, 0}));
  EXPECT_EQ(system.box.volume(), 24000);
}

TEST_F(Gro, RefusesDamage) {
  const std::string one = "t\n1\n    1SOL     OW    1";
  const std::pair<std::string, std::string> rows[] = {
      {"t\n4\n" + molecule + box_line, "a.gro:6: the frame ends after 3 atoms"},
      {"t\n2\n" + molecule + box_line, "a.gro:5: line 2 says 2 atoms"},
      {"t\n3\n" + molecule, "ends before the line with the box"},
      {"t\n3\n" + molecule + "2 0 2\n", "a.gro:6: the box is flat"},
      {"t\n3\n" + molecule + "0 0 0\n", "a.gro:6: the box is flat"},
      {"t\nthree\n", "a.gro:2: the number of atoms"},
      {"t\n", "ends before the atoms"},
      {one + "   0.100   0.200\n" + box_line, "a.gro:3: an atom needs"},
      {one + "   0.100   0.200   0.300  0.1000  0.2000\n" + box_line, "a.gro:3: an atom needs"},
      {one + "   0.100********   0.300  0.1000  0.2000  0.3000\n" + box_line,
       "a.gro:3: an atom needs"},
      {one + "     nan     nan********  0.1000  0.2000  0.3000\n" + box_line,
       "a.gro:3: an atom needs"},
      {one + "   0.100     nan   0.300\n" + box_line, "a.gro:3: y is 'nan'"}};
  for (const auto& [text, message] : rows) EXPECT_TRUE(refuses("a.gro", text, message));
}

TEST_F(Gro, MakesWaterOfASplitMolecule) {
  options.potential = "spce";
  options.words["--coulomb"] = {"ewald-table"};
  options.cutoff = 0.9;
  const System system = load("a.gro", "t\n3\n" + molecule + box_line);
  EXPECT_EQ(system.atoms.type, (std::vector{0, 1, 1}));
  EXPECT_EQ(system.atoms.molecule, (std::vector{0U, 0U, 0U}));
  EXPECT_EQ(system.atoms.position[2].x, 1.987);
  EXPECT_EQ(system.potential->name(), "ewald-table");
  EXPECT_EQ(potential_name(options), "ewald-table");
  EXPECT_NEAR(std::erfc(0.9 * system.potential.as<Water>().ewald_beta), 1e-5, 1e-15);
}

TEST_F(Gro, RefusesWhatIsNotWater) {
  options.potential = "spce";
  EXPECT_TRUE(
      refuses("a.xyz", "2\n\nO 0 0 0\nH .1 0 0\n", "a.xyz: 2 atoms are not a whole number"));
  EXPECT_TRUE(refuses("a.xyz", "3\n\nO 0 0 0\nH 2 0 0\nH -.66 1.88 0\n", "nm or Angstrom"));
  EXPECT_TRUE(refuses("a.xyz", "3\n\nH .1 0 0\nO 0 0 0\nH -.033 .094 0\n", "atoms 1 and 3 are"));
  EXPECT_TRUE(refuses("a.gro", "t\n3\n" + molecule + "2 2 0.4\n", "water needs 0.5 nm"));
  options.words["--coulomb"] = {"rf"};
  options.numbers["--ewald-beta"] = {3};
  EXPECT_TRUE(refuses("a.gro", "t\n3\n" + molecule + box_line, "--ewald-beta does not apply"));
}

}  // namespace
}  // namespace forcebench
