#include <functional>

#include "potentials/catalogue.hpp"
#include "potentials/lj/lj.hpp"
#include "potentials/load_system.hpp"
#include "tests/systems/support.hpp"

namespace forcebench {
namespace {

using Selection = WithFolder;

double own_temperature(const System& system) {
  double sum = 0;
  for (const Vec3& velocity : system.atoms.velocity) sum += dot(velocity, velocity);
  return system.mass[0] * sum / (3.0 * system.atoms.size() - 3);
}

TEST_F(Selection, BuildsTheStandardLattice) {
  options.case_name = "lj-fcc";
  options.cells = {3, 4, 5};
  const System system = load_system(options);
  ASSERT_EQ(system.atoms.size(), 240U);
  EXPECT_NEAR(240 / system.box.volume(), 0.8442, 1e-14);
  EXPECT_NEAR(own_temperature(system), 1.44, 1e-13);
  Vec3 momentum;
  for (const Vec3& velocity : system.atoms.velocity) momentum += velocity;
  EXPECT_TRUE(near(momentum, {}));
  EXPECT_EQ(system.run.steps, 200);
  EXPECT_EQ(system.run.rebuild_every, 20);
  EXPECT_EQ(system.pending_steps, 0);
  options.mass = {4};
  EXPECT_NEAR(own_temperature(load_system(options)), 1.44, 1e-13);
}

TEST_F(Selection, SeedsVelocitiesBySite) {
  options.cells = {2, 3, 2};
  const Atoms atoms = load_system(options).atoms;
  // 16807 to the powers 6, 12 and 18, modulo 2^31 - 1.
  constexpr std::int64_t powers[] = {470211272, 1115438165, 16531729};
  const auto draws = [&](std::int64_t seed) {
    Vec3 values;
    for (int k = 0; k < 3; ++k) values[k] = static_cast<double>(seed * powers[k] % 2147483647);
    return values;
  };
  // The mean and the scale drop out of the direction of a difference. The last site is (2, 5, 3).
  const Vec3 expected = draws(4 * 2 * 3 * 3 + 2 * 2 * 5 + 2 + 1) - draws(1);
  const Vec3 found = atoms.velocity.back() - atoms.velocity.front();
  EXPECT_TRUE(near((1 / norm(found)) * found, (1 / norm(expected)) * expected));
}

TEST_F(Selection, DefaultsToTheLiquid) {
  const System system = load_system(options);
  EXPECT_EQ(system.name, "lj-liquid");
  EXPECT_EQ(system.atoms.size(), 32000U);
  EXPECT_EQ(system.pending_steps, 100);
}

TEST_F(Selection, NamesWithoutLoading) {
  for (const Case& row : built_in_cases()) {
    options.case_name = row.name;
    options.cells = {2};
    EXPECT_EQ(system_name(options), row.name);
    EXPECT_EQ(potential_name(options), load_system(options).potential->name());
  }
  options = {};
  options.input = "no/such/mon système:(1).dump.gz";
  EXPECT_EQ(system_name(options), "mon_syst_me_1_.dump.gz");
  EXPECT_EQ(potential_name(options), "lj");
}

TEST_F(Selection, AppliesListsByType) {
  const std::string text = "2\n\nA 0 0 0\nB 1 0 0\n";
  options.numbers["--epsilon"] = {2};
  options.numbers["--sigma"] = {0.5, 0.75};
  options.cutoff = 4;
  options.skin = 0;
  const System system = load("a.xyz", text);
  const auto& lj = system.potential.as<LennardJones>();
  EXPECT_EQ(lj.epsilon, (std::vector{2.0, 2.0}));
  EXPECT_EQ(lj.sigma, options.numbers["--sigma"]);
  EXPECT_EQ(lj.mixing, Mixing::geometric);
  EXPECT_EQ(system.mass, (std::vector{1.0, 1.0}));
  EXPECT_EQ(system.list_radius(), 4);
  options.words["--mixing"] = {"lorentz-berthelot"};
  EXPECT_EQ(load("a.xyz", text).potential.as<LennardJones>().mixing, Mixing::lorentz_berthelot);
  options.mass = {1, 2, 3};
  EXPECT_TRUE(refuses("a.xyz", text, "--mass has 3 values, but the system has 2 atom types"));
}

TEST_F(Selection, RefusesBadOptions) {
  using S = SystemSelection;
  const std::pair<std::function<void(S&)>, std::string> rows[] = {
      {[](S& s) { s.case_name = "x"; }, "no 'x'; choose from lj-fcc, lj-liquid"},
      {[](S& s) { s.potential = "meam"; }, "--potential: this build has no 'meam'"},
      {[](S& s) { s.words["--coulomb"] = {"rf"}; }, "--coulomb does not apply to the lj potential"},
      {[](S& s) { s.numbers["--ewald-beta"] = {3}; }, "--ewald-beta does not apply"},
      {[](S& s) { s.potential_files = {"f"}; }, "f: cannot read"},
      {[](S& s) { s.words["--mixing"] = {"x"}; }, "choose from geometric, lorentz-berthelot"},
      {[](S& s) { s.input = "f"; }, "--cells applies only to a built-in case"},
      {[](S& s) { s.input = s.case_name = "lj-fcc"; }, "either --case or --input"},
      {[](S& s) { s.frame = 0; }, "--frame applies only to --input"},
      {[](S& s) { s.atom_style = "full"; }, "--atom-style applies only to --input"},
      {[](S& s) { s.box = {5}; }, "--box applies only to --input"},
      {[](S& s) { s.elements = {"Ar"}; }, "--elements applies only to --input"},
      {[](S& s) { s.cells.assign(2, 1); }, "--cells takes one value or three"},
      {[](S& s) { s.cells = {0}; }, "--cells must be at least 1"},
      {[](S& s) { s.cells = {2000000000}; }, "more than the limit"},
      {[](S& s) { s.cutoff = 0; }, "--cutoff must be a finite number above 0"},
      {[](S& s) { s.cutoff = NAN; }, "--cutoff must be"},
      {[](S& s) { s.cutoff = 1e300; }, "past the limit"},
      {[](S& s) { s.cutoff = 1000; }, "too small for cutoff + skin"},
      {[](S& s) { s.skin = -1; }, "--skin must be"},
      {[](S& s) { s.mass = {0}; }, "--mass must be"},
      {[](S& s) { s.numbers["--sigma"] = {-1}; }, "--sigma must be"},
      {[](S& s) { s.numbers["--epsilon"] = {INFINITY}; }, "--epsilon must be"},
  };
  for (const auto& [change, message] : rows) {
    options = {};
    options.cells = {2};
    change(options);
    EXPECT_TRUE(contains(error_from([&] { load_system(options); }), message));
  }
}

TEST_F(Selection, RefusesListsBeyondMemory) {
  options.cells = {30};
  options.cutoff = 700;
  EXPECT_TRUE(contains(error_from([&] { load_system(options); }), "GB of memory"));
  // Known from the cells alone.
  options.cells = {100};
  EXPECT_TRUE(contains(error_from([&] { load_system(options); }),
                       "--cells 100,100,100: 4000000 atoms with some 8.0e+12 pairs"));
}

TEST_F(Selection, RefusesAWideSpread) {
  EXPECT_TRUE(refuses("a.xyz", "2\n\nA -9e8 0 0\nA 9e8 0 0\n", "spread over 1.8e+09 in x"));
}

TEST_F(Selection, NamesTwoAtomsAtOnePlace) {
  const std::string head = "3\nLattice=\"8 0 0 2 8 0 0 0 8\"\nA 4 4 4\n";
  EXPECT_TRUE(refuses("a.xyz", head + "A 1 1 1\nA 4 4 4\n", "atoms 1 and 3 are at one place"));
  EXPECT_TRUE(refuses("a.xyz", head + "A 1 1 1\nA 3 9 -7\n", "atoms 2 and 3 are at one place"));
  EXPECT_TRUE(refuses("a.xyz", head + "A 1 4 7.99999\nA 8.99999 4 0\n", "periodic boundary"));
  EXPECT_EQ(load("a.xyz", head + "A 1 1 1\nA 1 1 1.01\n").atoms.size(), 3U);
}

}  // namespace
}  // namespace forcebench
