#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include <algorithm>
#include <limits>

#include "dynamics/blow_up.hpp"
#include "dynamics/pending_steps.hpp"
#include "dynamics/simulation.hpp"
#include "kernels/reference/reference.hpp"
#include "potentials/lj/lj.hpp"
#include "potentials/load_system.hpp"
#include "tests/dynamics/relay_kernel.hpp"

namespace forcebench {
namespace {

// 500 atoms: more than one of the integrator's blocks, and no whole number of them.
System small_case(const std::string& name = "lj-fcc") {
  SystemSelection selection;
  selection.case_name = name;
  selection.cells = {5};
  System system = load_system(selection);
  system.run.rebuild_every = 0;
  return system;
}

// Atoms at rest on the x axis, with ids 10, 20, ...
System in_vacuum(const std::vector<double>& xs) {
  System system;
  system.potential = LennardJones();
  system.box = Box::orthogonal({10, 10, 10}, false);
  for (const double x : xs) {
    system.atoms.position.push_back({x, 0, 0});
    system.atoms.velocity.emplace_back();
    system.atoms.type.push_back(0);
    system.atoms.id.push_back(10 * static_cast<std::int64_t>(system.atoms.size()));
  }
  return system;
}

std::size_t index_of(const Atoms& atoms, std::int64_t id) {
  return std::find(atoms.id.begin(), atoms.id.end(), id) - atoms.id.begin();
}

double distance_between_images(const Box& box, const Vec3& a, const Vec3& b) {
  Vec3 d = a - b;
  for (int k = 0; k < 3; ++k) d[k] = std::remainder(d[k], box.edges[k][k]);
  return norm(d);
}

std::string blow_up_message(System system, const KernelInfo& info, long steps) {
  try {
    Simulation(system, info).run(steps, 0);
  } catch (const BlowUp& error) {
    return error.what();
  }
  return "no blow-up";
}

TEST(Thermo, FollowsItsDefinitionsInAnyUnits) {
  System system = in_vacuum({0, 1, 2});
  system.units = {.name = "odd", .boltzmann = 0.5, .energy_per_mv2 = 3, .pressure_factor = 7};
  system.mass = {1, 4};
  system.atoms.type = {0, 1, 0};
  system.atoms.velocity = {{1, 2, 2}, {0, 0.5, 0}, {}};
  const Thermo row = measure_thermo(5, system, {.energy = -2, .virial = 12});
  EXPECT_EQ(row.step, 5);
  EXPECT_DOUBLE_EQ(row.kinetic_energy, 15);
  EXPECT_DOUBLE_EQ(row.total_energy(), 13);
  EXPECT_DOUBLE_EQ(row.temperature, 10);
  EXPECT_DOUBLE_EQ(row.pressure, 7 * 42 / 3000.0);
}

TEST(Simulation, RunsWithNoPairsAtAll) {
  for (System system : {in_vacuum({}), in_vacuum({1}), in_vacuum({1, 9})}) {
    const Thermo last = Simulation(system, default_lj_kernel()).run(3, 0).thermo.back();
    EXPECT_EQ(last.temperature, 0);
    EXPECT_EQ(last.total_energy(), 0);
    EXPECT_EQ(last.pressure, 0);
  }
}

TEST(Simulation, DimerOfUnequalMassesHasTheHarmonicPeriod) {
  const double minimum = std::pow(2.0, 1.0 / 6);
  const double stretch = 1e-6;
  System system = in_vacuum({0, minimum + stretch});
  system.mass = {1, 3};
  system.potential = LennardJones({1, 1}, {1, 1});
  system.atoms.type = {0, 1};
  system.units.energy_per_mv2 = 2;
  const double omega = std::sqrt(72 / (minimum * minimum) / (0.75 * 2));
  system.run.dt = 1e-3;
  Simulation(system, default_lj_kernel()).run(700, 0);

  const double light = system.atoms.position[index_of(system.atoms, 10)].x;
  const double heavy = system.atoms.position[index_of(system.atoms, 20)].x;
  EXPECT_NEAR((heavy - light - minimum) / stretch, std::cos(omega * 0.7), 1e-4);
  EXPECT_NEAR(light + 3 * heavy, 3 * (minimum + stretch), 1e-12);
}

TEST(Simulation, EnergyErrorIsOfSecondOrderInTheTimeStep) {
  const auto worst_error = [](double dt) {
    // Every pair stays inside the cutoff, where the unshifted energy is smooth.
    System system = in_vacuum({0, 1.05, 2.3, 3.4});
    system.cutoff = 8;
    system.atoms.velocity[1] = {0, 0.4, 0.1};
    system.run.dt = dt;
    const RunResult result = Simulation(system, default_lj_kernel()).run(std::lround(1 / dt), 1);
    double worst = 0;
    for (const Thermo& row : result.thermo) {
      worst = std::max(worst, std::abs(row.total_energy() - result.thermo[0].total_energy()));
    }
    return worst;
  };
  EXPECT_LT(worst_error(0.002), 2e-4);
  EXPECT_NEAR(worst_error(0.004) / worst_error(0.002), 4, 0.05);
}

TEST(Simulation, RetracesItsStepsWhenTimeIsReversed) {
  const System start = small_case();
  System system = start;
  Simulation simulation(system, default_lj_kernel());
  EXPECT_GT(simulation.run(40, 7).rebuilds, 1);
  for (Vec3& velocity : system.atoms.velocity) velocity = -1 * velocity;
  simulation.run(40, 0);
  for (std::size_t i = 0; i < start.atoms.size(); ++i) {
    const std::size_t k = index_of(system.atoms, start.atoms.id[i]);
    ASSERT_LT(distance_between_images(start.box, start.atoms.position[i], system.atoms.position[k]),
              1e-11);
    ASSERT_LT(norm(start.atoms.velocity[i] + system.atoms.velocity[k]), 1e-10);
  }
}

TEST(RebuildPolicy, SumsTheTwoLargestDisplacementsOfAnyBlocks) {
  RebuildPolicy policy(0, 0.3);
  policy.list_built(std::vector<Vec3>(4));
  const auto due = [&](const std::vector<Vec3>& positions) {
    policy.begin_step();
    policy.moved(0, std::span(positions).first(2));
    policy.moved(2, std::span(positions).last(2));
    return policy.due();
  };
  EXPECT_FALSE(due({{0.29, 0, 0}, {}, {}, {}}));
  EXPECT_FALSE(due({{0.14, 0, 0}, {0, 0.14, 0}, {0, 0, 0.14}, {0.15, 0, 0}}));
  EXPECT_TRUE(due({{0.11, 0, 0}, {0.01, 0, 0}, {}, {0, 0, -0.2}}));
  EXPECT_TRUE(due({{0.2, 0, 0}, {}, {0, 0.11, 0}, {0.01, 0, 0}}));
}

TEST(Simulation, AutomaticRebuildsMissNoPair) {
  // The worst error of the energy; one missed pair is worth at least 0.016.
  const auto worst_error = [](double skin, int rebuild_every) {
    System system = small_case();
    system.skin = skin;
    system.run.rebuild_every = rebuild_every;
    double worst = 0;
    const auto compare = [&](const Thermo& row) {
      const double exact = compute_reference(system).totals.energy;
      worst = std::max(worst, std::abs(row.potential_energy - exact));
    };
    Simulation(system, default_lj_kernel()).run(20, 1, {.on_thermo = compare, .on_step = {}});
    return worst;
  };
  for (const double skin : {0.0, 0.1, 0.3}) EXPECT_LT(worst_error(skin, 0), 1e-8) << skin;
  EXPECT_GT(worst_error(0.1, 1000), 0.01);
}

TEST(Simulation, HeadOnAtomsAreListedBeforeTheyInteract) {
  System system = in_vacuum({0, 2.81});
  system.atoms.velocity = {{1, 0, 0}, {-1, 0, 0}};
  system.run.dt = 0.08;
  const RunResult result = Simulation(system, default_lj_kernel()).run(2, 1);
  EXPECT_EQ(result.rebuilds, 1);
  EXPECT_NEAR(result.thermo[2].potential_energy, 4 * (std::pow(2.49, -12) - std::pow(2.49, -6)),
              1e-14);
}

struct Calls {
  int forces = 0;
  int totals = 0;
  int spoil_evaluation = -1;  // From 0. Its force on the atom of id 20 is NaN.
};

class CountingKernel : public ForwardingKernel {
 public:
  CountingKernel(std::unique_ptr<Kernel> inner, Calls* calls)
      : ForwardingKernel(std::move(inner)), calls_(*calls) {}

  void reorder(Atoms& atoms) override {
    ForwardingKernel::reorder(atoms);
    victim_ = index_of(atoms, 20);
  }
  void compute_forces() override {
    ++calls_.forces;
    ForwardingKernel::compute_forces();
  }
  Totals compute_forces_and_totals() override {
    ++calls_.totals;
    return ForwardingKernel::compute_forces_and_totals();
  }
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    ForwardingKernel::get_forces(first_atom, forces);
    if (calls_.forces + calls_.totals - 1 == calls_.spoil_evaluation &&
        victim_ - first_atom < forces.size()) {
      forces[victim_ - first_atom].y = std::numeric_limits<double>::quiet_NaN();
    }
  }

 private:
  Calls& calls_;
  std::size_t victim_ = 0;
};

TEST(Simulation, ComputesTotalsOnlyForThermoRowsUnlessTheKernelAlwaysDoes) {
  for (const bool always : {false, true}) {
    Calls calls;
    KernelInfo info = relayed_kernel<CountingKernel>(&calls);
    info.always_totals = always;
    System system = small_case();
    system.run.rebuild_every = 3;
    Simulation simulation(system, info);
    const RunResult result = simulation.run(10, 4);
    simulation.forces();

    std::vector<long> steps(result.thermo.size());
    std::transform(result.thermo.begin(), result.thermo.end(), steps.begin(),
                   [](const Thermo& row) { return row.step; });
    EXPECT_EQ(steps, (std::vector<long>{0, 4, 8, 10}));
    EXPECT_EQ(calls.totals, always ? 12 : 4);
    EXPECT_EQ(calls.forces, always ? 0 : 8);
    EXPECT_EQ(result.rebuilds, 3);
    const Seconds& seconds = result.seconds;
    EXPECT_GE(seconds.total, seconds.force + seconds.search + seconds.integrate);
  }
}

TEST(Simulation, NamesTheStepAndAtomOfAForceThatIsNotFinite) {
  for (const int step : {0, 3, 5}) {
    Calls calls{.spoil_evaluation = step};
    EXPECT_EQ(blow_up_message(small_case(), relayed_kernel<CountingKernel>(&calls), 5),
              "the run blew up at step " + std::to_string(step) +
                  ": atom 20 feels a force that is not finite");
  }
}

TEST(Simulation, StopsOnlyForAnAtomThatMovesPastTheCutoffInOneStep) {
  System system = in_vacuum({0, 5, 10});
  system.atoms.velocity.assign(3, {0, 499, 0});
  EXPECT_EQ(blow_up_message(system, default_lj_kernel(), 3), "no blow-up");
  system.atoms.velocity[1].y = 502;
  EXPECT_EQ(
      blow_up_message(system, default_lj_kernel(), 3),
      "the run blew up at step 1: atom 20 moved 2.51 in one step, further than the cutoff 2.5");
}

TEST(PendingSteps, AreRunOnceWhereProcessesShareAFolder) {
  std::string folder = testing::TempDir() + "forcebench-cache-XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  const auto melted = [](double cutoff) {
    System system = small_case("lj-liquid");
    system.cutoff = cutoff;
    run_pending_steps(system);
    return system.atoms;
  };
  const Atoms expected = melted(2.5);
  setenv("FORCEBENCH_ATOM_CACHE", folder.c_str(), 1);
  EXPECT_EQ(melted(2.5).position, expected.position);
  const std::filesystem::path file = *std::filesystem::directory_iterator(folder);
  const auto written = std::filesystem::last_write_time(file) - std::chrono::hours(1);
  std::filesystem::last_write_time(file, written);

  EXPECT_EQ(melted(2.5).position, expected.position);
  EXPECT_EQ(melted(2.5).velocity, expected.velocity);
  EXPECT_EQ(std::filesystem::last_write_time(file), written);
  EXPECT_NE(melted(2.4).position, expected.position);
  std::fstream(file).seekp(100) << "damage";
  EXPECT_EQ(melted(2.5).position, expected.position);
  unsetenv("FORCEBENCH_ATOM_CACHE");
  std::filesystem::remove_all(folder);
}

TEST(PendingSteps, LeaveTheAtomsWrappedInIdOrderWhateverTheSkin) {
  System system = small_case("lj-liquid");
  System bare = system;
  bare.skin = 0;
  System plain = system;
  const long steps = system.pending_steps;
  ASSERT_GT(steps, 0);
  run_pending_steps(system);
  run_pending_steps(bare);
  Simulation(plain, default_lj_kernel()).run(steps, 0);

  EXPECT_EQ(system.pending_steps, 0);
  EXPECT_EQ(bare.skin, 0);
  EXPECT_EQ(system.atoms.position, bare.atoms.position);
  EXPECT_TRUE(std::is_sorted(system.atoms.id.begin(), system.atoms.id.end()));
  std::vector<Vec3> wrapped = system.atoms.position;
  system.box.wrap(wrapped);
  EXPECT_EQ(system.atoms.position, wrapped);
  for (std::size_t i = 0; i < system.atoms.size(); ++i) {
    const Vec3& expected = plain.atoms.position[index_of(plain.atoms, system.atoms.id[i])];
    ASSERT_LT(distance_between_images(system.box, system.atoms.position[i], expected), 1e-9);
  }
}

}  // namespace
}  // namespace forcebench
