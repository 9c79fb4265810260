#include "kernels/judge/check.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "kernels/reference/neighbours.hpp"
#include "potentials/lj/lj.hpp"
#include "tests/kernels/reference/samples.hpp"

namespace forcebench {
namespace {

struct Faults {
  bool drop_pair = false;  // The first within 0.01 of the cutoff that is clearly inside it.
  bool never_clear = false;
  double cutoff_error = 0;
  double distance_factor = 1;
  Totals totals_factor{1, 1};
  Vec3 error_without_totals;  // On the last atom.
  Vec3 error_with_totals;
};

// A system with its reference and its list, which are slow to make and so shared between tests.
struct Sample {
  explicit Sample(System source) : system(std::move(source)), reference(compute_reference(system)) {
    const NeighbourGrid grid(system.box, system.atoms.position, system.cutoff + 0.05);
    neighbours.resize(system.atoms.size());
    for (std::uint32_t i = 0; i < neighbours.size(); ++i) {
      grid.find(i, NeighbourGrid::Pairs::once, neighbours[i]);
    }
  }

  System system;
  Reference reference;
  std::vector<std::vector<Neighbour>> neighbours;
};

// Rounds as a real kernel does, on the reference's list.
template <class Real>
class FakeKernel : public Kernel {
 public:
  FakeKernel(const Sample& sample, const Faults& faults) : sample_(sample), faults_(faults) {}

  void search(const System& system) override {
    const std::vector<Vec3>& positions = system.atoms.position;
    const Vec3 centre = Bounds::of(positions).centre();
    cutoff_ = system.cutoff + faults_.cutoff_error;
    forces_.resize(positions.size());
    for (std::uint32_t i = 0; i < positions.size(); ++i) {
      for (const Neighbour& neighbour : sample_.neighbours[i]) {
        const long double gap = system.cutoff - std::sqrt(neighbour.distance_squared);
        if (gap > 1e-4 && gap < 0.01 && std::exchange(faults_.drop_pair, false)) continue;
        Pair pair{i, neighbour.atom, {}};
        for (int k = 0; k < 3; ++k) {
          const double from = positions[i][k];
          const double to = positions[pair.j][k];
          const auto shift = static_cast<Real>(neighbour.offset[k] - to + from);
          pair.offset[k] =
              (static_cast<Real>(to - centre[k]) + shift) - static_cast<Real>(from - centre[k]);
        }
        pairs_.push_back(pair);
      }
    }
  }
  void reorder(Atoms&) override {}
  void set_positions(std::size_t, std::span<const Vec3>) override {}
  void get_forces(std::size_t first, std::span<Vec3> forces) const override {
    std::copy_n(forces_.begin() + first, forces.size(), forces.begin());
  }
  void compute_forces() override { evaluate(faults_.error_without_totals); }
  Totals compute_forces_and_totals() override { return evaluate(faults_.error_with_totals); }
  std::uint64_t computed_pairs() const override { return pairs_.size(); }

 private:
  struct Pair {
    std::uint32_t i;
    std::uint32_t j;
    std::array<Real, 3> offset;
  };

  Totals evaluate(const Vec3& error) {
    if (!faults_.never_clear) forces_.assign(forces_.size(), {});
    long double energy = 0;
    long double virial = 0;
    for (const auto& [i, j, d] : pairs_) {
      const Real r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
      if (r2 >= cutoff_ * cutoff_) continue;
      const Real inverse = 1 / (r2 * static_cast<Real>(faults_.distance_factor));
      const Real s6 = inverse * inverse * inverse;
      const Real pair_virial = s6 * (48 * s6 - 24);
      energy += 4 * s6 * (s6 - 1);
      virial += pair_virial;
      for (int k = 0; k < 3; ++k) {
        forces_[i][k] = static_cast<Real>(forces_[i][k] - pair_virial * inverse * d[k]);
        forces_[j][k] = static_cast<Real>(forces_[j][k] + pair_virial * inverse * d[k]);
      }
    }
    if (!forces_.empty()) forces_.back() += error;
    return {static_cast<double>(energy) * faults_.totals_factor.energy,
            static_cast<double>(virial) * faults_.totals_factor.virial};
  }

  const Sample& sample_;
  Faults faults_;
  Real cutoff_ = 0;
  std::vector<Pair> pairs_;
  std::vector<Vec3> forces_;
};

// 2,916 atoms: the lattice after leapfrog steps enough to bring atoms as close as in a liquid.
const Sample& liquid() {
  static const Sample melted([] {
    System system = lattice(9);
    constexpr double dt = 0.015;
    for (int step = 0; step < 10; ++step) {
      const Reference reference = compute_reference(system);
      for (std::size_t i = 0; i < system.atoms.size(); ++i) {
        system.atoms.velocity[i] += dt * reference.force[i];
        system.atoms.position[i] += dt * system.atoms.velocity[i];
      }
    }
    system.box.wrap(system.atoms.position);
    return system;
  }());
  return melted;
}

template <class Real>
CheckResult check_as(Precision precision, const Sample& sample, const Faults& faults = {},
                     double approximation_error = 0) {
  KernelInfo info;
  info.precision = precision;
  info.approximation_error = approximation_error;
  FakeKernel<Real> kernel(sample, faults);
  kernel.search(sample.system);
  return check_kernel(info, kernel, sample.system, sample.reference);
}

class Check : public testing::TestWithParam<Precision> {
 protected:
  static bool is_f64() { return GetParam() == Precision::f64; }
  CheckResult check(const System& system, double approximation_error = 0) const {
    return check(Sample(system), approximation_error);
  }
  CheckResult check(const Sample& sample, double approximation_error = 0) const {
    return is_f64() ? check_as<double>(GetParam(), sample, faults, approximation_error)
                    : check_as<float>(GetParam(), sample, faults, approximation_error);
  }
  testing::AssertionResult fails_with(const std::string& part, double approximation = 0) const {
    const std::string failure = check(liquid(), approximation).failure;
    return testing::AssertionResult(failure.find(part) != std::string::npos) << failure;
  }

  Faults faults;
};

TEST_P(Check, PassesARightKernel) {
  System far_from_origin = shaken_lattice(3);
  far_from_origin.box.origin = {1000, 0, 0};
  for (Vec3& position : far_from_origin.atoms.position) position.x += 1000;
  for (const System& system : {liquid().system, lattice(4), skewed(shaken_lattice(1)), lattice(1),
                               dimer(0.7), dimer(2.4), far_from_origin}) {
    const CheckResult result = check(system);
    EXPECT_EQ(result.failure, "");
    EXPECT_LT(result.force_error, is_f64() ? 1e-11 : 1e-3);
  }
}

TEST_P(Check, ReportsNoErrorWithoutPairs) {
  for (const System& system : {dimer(5), system_of(Box::orthogonal({9, 9, 9}, true), {})}) {
    const CheckResult result = check(system);
    EXPECT_EQ(result.failure, "");
    EXPECT_EQ(result.force_error, 0);
  }
}

TEST_P(Check, LetsOnlyAnEdgePairFallEitherWay) {
  const double undecidable = is_f64() ? 1e-15 : 5e-7;
  for (const double side : {-1.0, 1.0}) {
    faults.cutoff_error = side * 0.01;
    const CheckResult result = check(dimer(2.5 + side * undecidable));
    EXPECT_EQ(result.failure, "");
    EXPECT_LT(result.force_error, 0.01);
    EXPECT_FALSE(check(dimer(2.5 + side * 20 * undecidable)).passed());
    EXPECT_FALSE(check(dimer(2.5 + side * 20 * undecidable), 1e-3).passed());
  }
}

TEST_P(Check, CatchesOneDroppedPair) {
  faults.drop_pair = true;
  EXPECT_TRUE(fails_with("wrong on 2 of 2916 atoms"));
}

TEST_P(Check, CatchesWrongTotals) {
  faults.totals_factor = {is_f64() ? 1 + 1e-9 : 1.001, 1};
  EXPECT_TRUE(fails_with("the energy is"));
  faults.totals_factor = {1, is_f64() ? 1 + 1e-8 : 1.02};
  EXPECT_TRUE(fails_with("the virial is"));
  faults.totals_factor = {NAN, 1};
  EXPECT_TRUE(fails_with("the energy is"));
}

TEST_P(Check, CatchesOneWrongAtomInEitherForm) {
  for (const double error : {0.1, double{NAN}, double{INFINITY}}) {
    faults = {};
    faults.error_without_totals.y = error;
    EXPECT_TRUE(fails_with("forces only: the force on atom 2916"));
    std::swap(faults.error_without_totals, faults.error_with_totals);
    EXPECT_TRUE(fails_with("forces with totals: the force on atom 2916"));
  }
}

TEST_P(Check, ReportsTheErrorOverTheRmsForce) {
  faults.error_with_totals.z = 6;
  EXPECT_DOUBLE_EQ(check(dimer(1)).force_error, 0.25);
}

TEST_P(Check, CatchesForcesThatAreNotCleared) {
  faults.never_clear = true;
  EXPECT_TRUE(fails_with("repeated"));
}

TEST_P(Check, AllowsOnlyTheDeclaredApproximation) {
  faults.distance_factor = 1 + 3e-4;
  EXPECT_TRUE(fails_with("the force on atom"));
  EXPECT_TRUE(fails_with("the force on atom", 1e-5));
  EXPECT_EQ(check(liquid(), 3e-4).failure, "");
}

INSTANTIATE_TEST_SUITE_P(, Check, testing::ValuesIn(all_precisions),
                         [](const auto& row) { return std::string(name_of(row.param)); });

TEST(CheckBound, HoldsF64ToF64) {
  EXPECT_FALSE(check_as<float>(Precision::f64, liquid()).passed());
}

TEST(CheckBound, DoesNotExcuseCoordinatesTooCoarseToMeanAnything) {
  System system = shaken_lattice(2);
  system.box.periodic = {};
  system.atoms.position[0].x = 1e7;
  EXPECT_EQ(check_as<double>(Precision::f64, Sample(system)).failure, "");
  EXPECT_NE(check_as<float>(Precision::f32, Sample(system)).failure.find("too widely for f32"),
            std::string::npos);
}

}  // namespace
}  // namespace forcebench
