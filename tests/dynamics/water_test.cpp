#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "dynamics/blow_up.hpp"
#include "dynamics/drift.hpp"
#include "dynamics/drift_bound.hpp"
#include "dynamics/list_plan.hpp"
#include "dynamics/pending_steps.hpp"
#include "dynamics/settle.hpp"
#include "dynamics/simulation.hpp"
#include "kernels/reference/reference.hpp"
#include "kernels/registry/registry.hpp"
#include "potentials/load_system.hpp"
#include "potentials/water/molecules.hpp"
#include "potentials/water/water.hpp"
#include "systems/core/error.hpp"
#include "systems/core/random.hpp"
#include "systems/core/temperature.hpp"

namespace forcebench {
namespace {

constexpr std::pair<int, int> bonds[] = {{0, 1}, {0, 2}, {1, 2}};

System load_case(const std::string& name, int cells) {
  SystemSelection selection;
  selection.case_name = name;
  selection.cells = {cells};
  return load_system(selection);
}

// Rigid molecules of the built-in case, in a tilted box that splits many of them.
System few_molecules(std::size_t count, double edge, Coulomb coulomb = Coulomb::reaction_field) {
  const System whole = load_case("water", 1);
  System system;
  system.box = Box::orthogonal({edge, edge, edge}, true);
  system.box.edges[2].x = 0.32;
  for (std::size_t i = 0; i < 3 * count; ++i) {
    const std::size_t site = i / 3;
    const Vec3 oxygen = 0.32 * Vec3{1.0 * (site % 3), 1.0 * (site / 3 % 3), std::floor(site / 9.0)};
    const Vec3 arm = whole.atoms.position[i] - whole.atoms.position[3 * site];
    system.atoms.add(oxygen + whole.box.nearest_image(arm), {}, 0);
  }
  system.box.wrap(system.atoms.position);
  water::set_spce_defaults(system);
  system.potential.as<Water>().coulomb = coulomb;
  set_temperature(system, 300);
  return system;
}

double bond_length(const System& system, int hydrogens) {
  const auto& water = system.potential.as<Water>();
  return hydrogens == 2 ? water.hh_distance : water.oh_distance;
}

void expect_rigid(System system) {
  Atoms& atoms = system.atoms;
  atoms.sort_by_id();
  for (std::size_t o = 0; o < atoms.size(); o += 3) {
    for (const auto& [a, b] : bonds) {
      const Vec3 bond = system.box.nearest_image(atoms.position[o + a] - atoms.position[o + b]);
      ASSERT_NEAR(norm(bond), bond_length(system, a + 1), 1e-13);
      ASSERT_NEAR(dot(bond, atoms.velocity[o + a] - atoms.velocity[o + b]), 0, 1e-12);
    }
  }
}

TEST(WaterReference, ForcesAndVirialAreDerivativesOfTheEnergy) {
  for (const Coulomb coulomb : {Coulomb::reaction_field, Coulomb::ewald}) {
    // The cutoff reaches other images of a molecule's own atoms.
    const System system = few_molecules(4, 0.96, coulomb);
    const Reference reference = compute_reference(system);
    constexpr double h = 1e-7;
    const auto slope = [&](const auto& change) {
      System up = system;
      System down = system;
      change(up, h);
      change(down, -h);
      return (compute_reference(up).totals.energy - compute_reference(down).totals.energy) /
             (2 * h);
    };
    for (std::size_t i = 0; i < 3; ++i) {
      EXPECT_NEAR(slope([&](System& s, double by) { s.atoms.position[i].y += by; }),
                  -reference.force[i].y, 1e-4);
    }
    const auto stretch = [](System& s, double by) {
      for (Vec3& position : s.atoms.position) position = (1 + by) * position;
      for (Vec3& edge : s.box.edges) edge = (1 + by) * edge;
    };
    EXPECT_NEAR(slope(stretch), -reference.totals.virial, 1e-4);
  }
}

TEST(WaterReference, LoneMoleculeHasTheEnergyOfItsDipoleInTheField) {
  const System system = few_molecules(1, 5);
  const double dipole = 2 * 0.4238 * 0.1 * std::cos(109.47 / 360 * std::numbers::pi);
  EXPECT_NEAR(compute_reference(system).totals.energy, -138.935458 * dipole * dipole / 2, 1e-10);
}

TEST(WaterReference, EnergyDoesNotJumpAtTheCutoff) {
  for (const Coulomb coulomb : {Coulomb::reaction_field, Coulomb::ewald}) {
    System system = few_molecules(2, 5, coulomb);
    system.cutoff = 0.32 - 1e-11;
    const Reference outside = compute_reference(system);
    system.cutoff = 0.32 + 1e-11;
    const Reference inside = compute_reference(system);
    EXPECT_EQ(inside.useful_pairs, outside.useful_pairs + 1);
    EXPECT_NEAR(inside.totals.energy, outside.totals.energy, 1e-6);
  }
}

void expect_settle_to_agree_with_shake(Isa isa) {
  constexpr double dt = 0.004;
  System system = few_molecules(27, 0.96);
  Atoms& atoms = system.atoms;
  Settle settle(system, isa);
  const std::vector<Vec3> before = atoms.position;
  Random random(2);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    atoms.velocity[i] = random.normal_vector();
    atoms.position[i] += dt * atoms.velocity[i];
  }

  std::vector<Vec3> shaken = atoms.position;
  for (int sweep = 0; sweep < 200; ++sweep) {
    for (std::size_t o = 0; o < atoms.size(); o += 3) {
      for (const auto& [a, b] : bonds) {
        const Vec3 old = system.box.nearest_image(before[o + a] - before[o + b]);
        const Vec3 now = system.box.nearest_image(shaken[o + a] - shaken[o + b]);
        const double wa = 1 / system.mass[atoms.type[o + a]];
        const double wb = 1 / system.mass[atoms.type[o + b]];
        const double g = (std::pow(bond_length(system, a + 1), 2) - dot(now, now)) /
                         (2 * (wa + wb) * dot(old, now));
        shaken[o + a] += g * wa * old;
        shaken[o + b] -= g * wb * old;
      }
    }
  }

  ASSERT_FALSE(settle.constrain_positions(dt));
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    EXPECT_LT(norm(atoms.position[i] - shaken[i]), 1e-13);
    EXPECT_LT(norm(before[i] + dt * atoms.velocity[i] - shaken[i]), 1e-13);
  }
  settle.constrain_velocities();
  expect_rigid(system);
}

TEST(Settle, AgreesWithIteratedShake) {
  for (const Isa isa : known_isas()) {
    SCOPED_TRACE(name_of(isa));
    expect_settle_to_agree_with_shake(isa);
  }
}

// Neither rotation nor forces within a molecule press on the walls.
TEST(Settle, VirialLeavesALoneMoleculeThePressureOfItsCentreOfMass) {
  System system = few_molecules(1, 5);
  const Reference reference = compute_reference(system);
  const Vec3 drift{0.1, 0.2, 0.3};
  for (Vec3& velocity : system.atoms.velocity) velocity += drift;
  const Thermo row =
      measure_thermo(0, system, reference.totals, Settle(system).virial(reference.force));
  EXPECT_NEAR(row.pressure, 16.6053907 * 18.0154 * dot(drift, drift) / (3 * 125), 1e-8);
  EXPECT_EQ(degrees_of_freedom(system), 3);
}

TEST(WaterDynamics, StaysRigidWithAnEnergyErrorOfSecondOrder) {
  for (const Coulomb coulomb : {Coulomb::reaction_field, Coulomb::ewald}) {
    const auto worst_error = [&](long steps) {
      System system = few_molecules(27, 0.96, coulomb);
      system.skin = 0.02;
      system.run.dt = 0.05 / static_cast<double>(steps);
      const RunResult result =
          Simulation(system, default_kernel(system, Precision::f64)).run(steps, steps / 10);
      EXPECT_GT(result.rebuilds, 2);
      expect_rigid(system);
      double worst = 0;
      for (const Thermo& row : result.thermo) {
        worst = std::max(worst, std::abs(row.total_energy() - result.thermo[0].total_energy()));
      }
      return worst;
    };
    EXPECT_NEAR(worst_error(50) / worst_error(100), 4, 0.3);
  }
}

TEST(WaterDynamics, ConstrainsTheStartOnlyIfItRuns) {
  System system = few_molecules(4, 2);
  system.atoms.position[4].z += 0.005;
  const double energy = compute_reference(system).totals.energy;
  Simulation simulation(system, default_kernel(system, Precision::f64));
  EXPECT_NEAR(simulation.run(0, 0).thermo[0].potential_energy, energy, 1e-8);
  simulation.run(1, 0, {.on_frame = [&](long) { expect_rigid(system); }});
  system.run.dt = 0.1;
  EXPECT_THROW(Simulation(system, default_kernel(system, Precision::f64)).run(5, 0), BlowUp);
}

TEST(DriftBound, MatchesQuadrature) {
  constexpr double spread = 0.03;
  constexpr int points = 600;
  constexpr double h = 8 * spread / points;
  for (const CutoffShape shape : {CutoffShape{2, 0}, CutoffShape{0, 50}}) {
    for (const double buffer : {0.0, 0.02, 0.07}) {
      double sum = 0;
      for (int i = 0; i < points; ++i) {
        const double depth = (i + 0.5) * h;
        const double energy = -shape.slope * depth + shape.curvature * depth * depth / 2;
        for (int j = 0; j < points; ++j) {
          const double x = (depth + buffer + (j + 0.5) * h) / spread;
          sum += energy * std::exp(-x * x / 2);
        }
      }
      sum *= h * h / (spread * std::sqrt(2 * std::numbers::pi));
      EXPECT_NEAR(missed_energy(shape, buffer, spread) / sum, 1, 2e-4);
    }
  }
}

TEST(DriftBound, ChoosesTheSmallestBuffer) {
  const DriftBound bound(load_case("water", 1), {});
  EXPECT_NEAR(bound(10, bound.buffer_for(10, 0.005).value_or(0)), 0.005, 1e-9);
  EXPECT_EQ(bound.buffer_for(10, 1e3), 0);
  EXPECT_EQ(bound.buffer_for(1, 1e-30), 0);
  EXPECT_EQ(bound.buffer_for(100000, 0.005), std::nullopt);
}

// With no buffer and no force at the cutoff, the bound goes with the speed cubed. A hydrogen has
// 1.6 of the molecule's 6 degrees of freedom, where a free one has 3.
TEST(DriftBound, RigidMoleculesAreSlowerAndTilesListMore) {
  const System system = load_case("water", 1);
  const double free = DriftBound(system, {})(2, 0);
  EXPECT_NEAR(DriftBound(system, {.rigid_molecules = true})(2, 0) / free, 0.41, 0.03);
  EXPECT_NEAR(DriftBound(system, {.tile = {1, 8}})(2, 0) / free, 2.5 / 8, 0.025);
}

TEST(ListPlan, KeepsTheDriftOfALiquidWithinItsTolerance) {
  System start = load_case("lj-liquid", 8);
  run_pending_steps(start);
  start.run = {.steps = 400, .dt = 0.005, .rebuild_every = 20};
  for (const bool dual : {false, true}) {
    const KernelInfo* info = best_kernel("lj", Precision::f64, [&](const KernelInfo& kernel) {
      return kernel.has_dual_list == dual;
    });
    if (info == nullptr) continue;
    System system = start;
    system.run.prune_every = dual ? 10 : 0;
    EXPECT_LE(plan_lists(system, *info, 0.01), 0.01);
    EXPECT_LT(system.skin, 0.3);
    const double share = -measure_drift(system, *info, 20).rate / 0.01;
    EXPECT_LT(share, 1) << info->name();
    EXPECT_GT(share, 0.2) << info->name();
  }
  start.run.rebuild_every = 100000;
  EXPECT_THROW(plan_lists(start, default_kernel(start, Precision::f64), 1e-5), InputError);
}

System thin_gas() {
  SystemSelection gas;
  gas.case_name = "lj-fcc";
  gas.cells = {7};
  gas.density = 0.1;
  gas.cutoff = 3;
  System system = load_system(gas);
  set_temperature(system, 2);
  system.run = {};
  Simulation(system, default_kernel(system, Precision::f64)).run(600, 0);
  return system;
}

// Its tiles have holes, and its atoms fly far: pairs are missed that a liquid would not miss.
TEST(ListPlan, KeepsTheDriftOfAGasWithinItsTolerance) {
  const System start = thin_gas();
  const KernelInfo& info = default_kernel(start, Precision::f64);
  for (const auto& [lifetime, tolerance] : {std::pair{5, 0.001}, {20, 0.001}, {100, 0.1}}) {
    System system = start;
    system.run = {.steps = 1000, .dt = 0.005, .rebuild_every = lifetime};
    plan_lists(system, info, tolerance);
    // Where tiles are single atoms, the bound is the expected drift itself, so a run may exceed it
    // by its own error.
    const Drift drift = measure_drift(system, info, lifetime);
    EXPECT_LT(std::abs(drift.rate) - 3 * drift.error, tolerance) << lifetime;
  }
}

TEST(ListPlan, KeepsAGivenPruningIntervalOrRefusesIt) {
  const KernelInfo* info = best_kernel("rf", Precision::f32, &KernelInfo::has_dual_list);
  ASSERT_NE(info, nullptr);
  System system = load_case("water", 1);
  system.run.prune_every = 25;
  plan_lists(system, *info, 0.005);
  EXPECT_EQ(system.run.prune_every, 25);
  system.run.rebuild_every = 20;
  EXPECT_THROW(plan_lists(system, *info, 0.005), InputError);
}

TEST(DualList, IsPrunedEverySoManySteps) {
  System system = load_case("water", 1);
  system.run.prune_every = 3;
  const KernelInfo* info = best_kernel("rf", Precision::f32, &KernelInfo::has_dual_list);
  ASSERT_NE(info, nullptr);
  const auto kernel = info->make();
  kernel->search(system);
  const std::uint64_t at_first = kernel->computed_pairs();
  for (Vec3& position : system.atoms.position) position = 0.9 * position;
  for (int step = 1; step <= 3; ++step) {
    kernel->set_positions(0, system.atoms.position);
    // A second evaluation at the same positions is no step.
    for (int evaluation = 0; evaluation < 2; ++evaluation) kernel->compute_forces();
    EXPECT_EQ(kernel->computed_pairs() != at_first, step == 3);
  }
}

// The bound is tightest for single atoms, which is what 1x1 tiles list.
TEST(DriftBound, HoldsForALiquidAndIsNotFarOff) {
  System system = load_case("lj-liquid", 6);
  run_pending_steps(system);
  system.run = {.steps = 400, .dt = 0.005, .rebuild_every = 20};
  const KernelInfo* info =
      best_kernel(system.potential->name(), Precision::f64,
                  [](const KernelInfo& kernel) { return kernel.axes.starts_with("tile:1x1/"); });
  ASSERT_NE(info, nullptr);
  for (const double skin : {0.0, 0.05}) {
    system.skin = skin;
    const double share = -measure_drift(system, *info, 20).rate / drift_bound(system, skin);
    EXPECT_LT(share, 1);
    EXPECT_GT(share, 0.3);
  }
}

TEST(DriftBound, HoldsForWater) {
  System system = load_case("water", 1);
  system.cutoff = 0.6;
  system.skin = 0;
  system.run = {.steps = 80, .dt = 0.002, .rebuild_every = 10};
  const Drift drift = measure_drift(system, default_kernel(system, Precision::f32), 10);
  EXPECT_LT(std::abs(drift.rate), drift_bound(system, 0));
}

TEST(Cases, WaterIsALiquidAtRoomTemperature) {
  System system = load_case("water", 1);
  expect_rigid(system);
  const RunResult result = Simulation(system, default_kernel(system, Precision::f32)).run(50, 25);
  EXPECT_NEAR(result.thermo[0].temperature, 300, 1e-9);
  for (const Thermo& row : result.thermo) {
    EXPECT_NEAR(row.temperature, 300, 15);
    EXPECT_NEAR(row.potential_energy / 1000, -46.5, 0.6);
    EXPECT_NEAR(row.pressure, 0, 1500);
  }

  System eightfold = load_case("water", 2);
  EXPECT_NEAR(Simulation(eightfold, default_kernel(system, Precision::f32))
                  .run(0, 0)
                  .thermo[0]
                  .potential_energy,
              8 * result.thermo[0].potential_energy, 10);
}

TEST(Cases, ArgonIsALiquidNearRahmansState) {
  System system = load_case("argon", 10);
  run_pending_steps(system);
  ASSERT_EQ(system.atoms.size(), 1000U);
  EXPECT_NEAR(temperature_of(system), 94.4, 6);
  // The structure factor at the lattice's first peak, which starts at 1,000.
  double cosines = 0;
  for (const Vec3& position : system.atoms.position) {
    cosines += std::cos(20 * std::numbers::pi * position.x / system.box.edges[0].x);
  }
  EXPECT_LT(cosines * cosines / 1000, 20);
}

TEST(Cases, DenseBlockIsAJitteredLattice) {
  const System system = load_case("lj-dense", 31);
  ASSERT_EQ(system.atoms.size(), 119164U);
  EXPECT_EQ(system.box.periodic, (std::array{false, false, false}));
  EXPECT_DOUBLE_EQ(system.list_radius(), 3.3);
  double sum = 0;
  for (const Vec3& position : system.atoms.position) {
    const double jitter = std::fmod(position.y, std::cbrt(0.5));
    ASSERT_LT(jitter, 0.1);
    sum += jitter;
  }
  EXPECT_NEAR(sum / 119164, 0.05, 3e-4);
  // The generator's first number, the same on every platform.
  EXPECT_DOUBLE_EQ(system.atoms.position[0].x, 0.1 * 0.42320917087271326);
}

}  // namespace
}  // namespace forcebench
