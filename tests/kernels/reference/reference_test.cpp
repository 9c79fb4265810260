#include "kernels/reference/reference.hpp"

#include <gtest/gtest.h>

#include "kernels/reference/neighbours.hpp"
#include "potentials/lj/lj.hpp"
#include "tests/kernels/reference/samples.hpp"

namespace forcebench {
namespace {

// Every ordered pair in every image up to `reach` boxes away.
Reference brute_force(const System& system, int reach) {
  const auto& lj = system.potential.as<LennardJones>();
  std::vector<Vec3> shifts{Vec3{}};
  for (int k = 0; k < 3; ++k) {
    if (!system.box.periodic[k]) continue;
    for (const Vec3& shift : std::vector(shifts)) {
      for (int n = -reach; n <= reach; ++n) {
        if (n != 0) shifts.push_back(shift + n * system.box.edges[k]);
      }
    }
  }
  const Atoms& atoms = system.atoms;
  Reference sums;
  sums.force.resize(atoms.size());
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    for (std::size_t j = 0; j < atoms.size(); ++j) {
      const double epsilon = std::sqrt(lj.epsilon[atoms.type[i]] * lj.epsilon[atoms.type[j]]);
      const double a = lj.sigma[atoms.type[i]];
      const double b = lj.sigma[atoms.type[j]];
      const double sigma = lj.mixing == Mixing::geometric ? std::sqrt(a * b) : (a + b) / 2;
      for (const Vec3& shift : shifts) {
        const Vec3 d = atoms.position[i] - atoms.position[j] + shift;
        const double r = norm(d);
        if (r == 0 || r >= system.cutoff) continue;
        const double virial = 24 * epsilon * (2 * std::pow(sigma / r, 12) - std::pow(sigma / r, 6));
        sums.force[i] += virial / (r * r) * d;
        sums.totals.energy += 2 * epsilon * (std::pow(sigma / r, 12) - std::pow(sigma / r, 6));
        sums.totals.virial += virial / 2;
        ++sums.useful_pairs;
      }
    }
  }
  sums.useful_pairs /= 2;
  return sums;
}

void expect_same(const Reference& found, const Reference& expected, double tolerance = 1e-9) {
  EXPECT_EQ(found.useful_pairs, expected.useful_pairs);
  EXPECT_NEAR(found.totals.energy, expected.totals.energy, tolerance);
  EXPECT_NEAR(found.totals.virial, expected.totals.virial, 10 * tolerance);
  ASSERT_EQ(found.force.size(), expected.force.size());
  for (std::size_t i = 0; i < found.force.size(); ++i) {
    ASSERT_LE(norm(found.force[i] - expected.force[i]), tolerance) << "atom " << i;
  }
}

System mixture(System system, Mixing mixing) {
  system.mass = {1, 1, 1};
  system.potential = LennardJones({1, 0.5, 1.3}, {1, 0.8, 1.05}, mixing);
  for (std::size_t i = 0; i < system.atoms.size(); ++i) system.atoms.type[i] = i % 3;
  return system;
}

TEST(Reference, GivesTheAnalyticDimer) {
  const Reference at_sigma = compute_reference(dimer(1));
  EXPECT_EQ(at_sigma.totals.energy, 0);
  EXPECT_EQ(at_sigma.totals.virial, 24);
  EXPECT_EQ(at_sigma.force, (std::vector<Vec3>{{-24, 0, 0}, {24, 0, 0}}));
  EXPECT_EQ(at_sigma.stiffness[0], 4 * (156 + 42));
  EXPECT_EQ(at_sigma.totals_stiffness.energy, 4 * (12 + 6));
  EXPECT_EQ(at_sigma.totals_stiffness.virial, 4 * (12 + 6 + 156 + 42));
  EXPECT_EQ(at_sigma.neighbour_distance, 1);

  const Reference at_minimum = compute_reference(dimer(std::pow(2, 1.0 / 6)));
  EXPECT_NEAR(at_minimum.totals.energy, -1, 1e-15);
  EXPECT_NEAR(at_minimum.force[0].x, 0, 1e-13);
}

TEST(Reference, ListsPairsOnBothSidesOfTheCutoff) {
  for (const double distance : {2.5 - 1e-7, 2.5, 2.5 + 1e-7}) {
    const Reference reference = compute_reference(dimer(distance));
    EXPECT_EQ(reference.useful_pairs, distance < 2.5 ? 1U : 0U);
    ASSERT_EQ(reference.edge_pairs.size(), 1U);
    EXPECT_NEAR(reference.edge_pairs[0].gap, std::abs(distance - 2.5), 1e-15);
    EXPECT_NEAR(reference.edge_pairs[0].force, 0.0389995, 1e-7);
  }
  EXPECT_TRUE(compute_reference(dimer(2.499)).edge_pairs.empty());
}

TEST(Reference, HandlesNoAtomsAndOne) {
  EXPECT_TRUE(compute_reference(system_of(Box::orthogonal({2, 2, 2}, true), {})).force.empty());
  const Vec3 place{0.3, -7, 1};
  EXPECT_EQ(compute_reference(system_of(Box::orthogonal({2, 2, 2}, false), {place})).useful_pairs,
            0U);
  const Reference images = compute_reference(system_of(Box::orthogonal({2, 2, 2}, true), {place}));
  EXPECT_EQ(images.useful_pairs, 3U);
  EXPECT_EQ(images.totals.energy, 3 * 4 * (1.0 / 4096 - 1.0 / 64));
  EXPECT_EQ(images.force[0], Vec3{});
}

TEST(Reference, MatchesBruteForceInEveryKindOfBox) {
  for (const int cells : {1, 2, 3}) {
    for (int sides = 0; sides < 8; ++sides) {
      SCOPED_TRACE(testing::Message() << cells << " cells, periodic sides " << sides);
      System system = mixture(shaken_lattice(cells),
                              sides % 3 == 0 ? Mixing::geometric : Mixing::lorentz_berthelot);
      system.box.periodic = {(sides & 1) != 0, (sides & 2) != 0, (sides & 4) != 0};
      expect_same(compute_reference(system), brute_force(system, 4 - cells));
      system = skewed(system);
      expect_same(compute_reference(system), brute_force(system, 4 - cells));
    }
  }
}

TEST(Reference, IgnoresWholeBoxesOfTravel) {
  System system = skewed(shaken_lattice(2));
  const Reference wrapped = compute_reference(system);
  for (int i = 0; i < 32; ++i) system.atoms.position[i] += (i - 16) * system.box.edges[i % 3];
  expect_same(compute_reference(system), wrapped);
}

TEST(Reference, FindsADropletAcrossTheCornerOfAVastBox) {
  System system = shaken_lattice(2);
  // Multiples of 2^-20 survive the wrap exactly.
  for (Vec3& position : system.atoms.position) {
    for (int k = 0; k < 3; ++k) position[k] = std::round(position[k] * 0x1p20) / 0x1p20 - 1;
  }
  const Reference open = brute_force(system, 0);
  system.box = Box::orthogonal({1e9, 1e9, 1e9}, true);
  system.box.wrap(system.atoms.position);
  expect_same(compute_reference(system), open);
}

TEST(Reference, ForceAndVirialAreDerivativesOfTheEnergy) {
  const System system = skewed(mixture(shaken_lattice(2), Mixing::lorentz_berthelot));
  const Reference reference = compute_reference(system);
  constexpr double h = 1e-6;
  const auto downhill = [&](const auto& change) {
    System ahead = system;
    System behind = system;
    change(ahead, h);
    change(behind, -h);
    return (compute_reference(behind).totals.energy - compute_reference(ahead).totals.energy) /
           (2 * h);
  };
  for (int i = 0; i < 6; ++i) {
    EXPECT_NEAR(downhill([&](System& s, double step) { s.atoms.position[i][i / 2] += step; }),
                reference.force[i][i / 2], 1e-6);
  }
  const auto expand = [](System& s, double step) {
    for (Vec3& position : s.atoms.position) position += step * position;
    for (Vec3& edge : s.box.edges) edge += step * edge;
  };
  EXPECT_NEAR(downhill(expand), reference.totals.virial, 1e-5);
}

TEST(Reference, GivesTheFccLatticeSum) {
  // The shells inside the cutoff, at 1, 2, 3 and 4 times the squared nearest distance.
  const double nearest_squared = std::pow(4 / 0.8442, 2.0 / 3) / 2;
  double energy = 0;
  int shell = 0;
  for (const int atoms : {12, 6, 24, 12}) {
    const double s6 = std::pow(++shell * nearest_squared, -3);
    energy += 2 * atoms * s6 * (s6 - 1);
  }
  for (const int cells : {1, 6}) {
    const Reference reference = compute_reference(lattice(cells));
    const std::size_t atoms = reference.force.size();
    EXPECT_EQ(reference.useful_pairs, 27 * atoms);
    EXPECT_NEAR(reference.totals.energy / atoms, energy, 1e-13);
    for (const Vec3& force : reference.force) ASSERT_LT(norm(force), 1e-12);
  }
}

TEST(NeighbourGrid, GivesFullShellsFromBothEnds) {
  const System system = lattice(1);
  const NeighbourGrid grid(system.box, system.atoms.position, 2.5);
  std::vector<Neighbour> found;
  for (std::uint32_t atom = 0; atom < 4; ++atom) {
    grid.find(atom, NeighbourGrid::Pairs::from_both_ends, found);
    EXPECT_EQ(found.size(), 54U);
  }
}

}  // namespace
}  // namespace forcebench
