// What a hundred cores need, shown on any machine by counting.

#include <gtest/gtest.h>

#include <numeric>

#include "kernels/cluster/family.hpp"
#include "kernels/cluster/pair_list.hpp"
#include "kernels/host/threads.hpp"
#include "kernels/search/extent.hpp"
#include "kernels/search/local_density.hpp"
#include "kernels/storage/atom_permuter.hpp"
#include "kernels/storage/force_buffers.hpp"
#include "kernels/verlet/family.hpp"
#include "kernels/verlet/neighbour_list.hpp"
#include "systems/core/random.hpp"
#include "tests/kernels/hard_systems.hpp"

namespace forcebench {
namespace {

constexpr int many_threads = 64;

class ManyCores : public testing::Test {
 protected:
  void SetUp() override { set_thread_count(many_threads); }
  void TearDown() override { set_thread_count(1); }
};

// A ball off the centre of the box, and a third as many atoms of vapour.
System ball_in_vapour() {
  const System block = shaken_lattice(24);
  const Vec3 middle = Bounds::of(block.atoms.position).centre();
  std::vector<Vec3> positions;
  for (const Vec3& position : block.atoms.position) {
    if (norm(position - middle) < middle.x) positions.push_back(position);
  }
  Random random(1);
  for (std::size_t left = positions.size() / 3; left > 0; --left)
    positions.push_back(150 * random.uniform_vector());
  return system_of(Box::orthogonal({150, 150, 150}, true), positions);
}

// The wire has fewer columns than there are threads.
std::vector<NamedSystem> large_systems() {
  return {{"bulk", [] { return shaken_lattice(20); }},
          {"droplet", ball_in_vapour},
          {"wire", [] {
             return find_case("lj-fcc").build({5, 5, 320});
           }}};
}

double largest_over_mean(const std::vector<double>& shares) {
  return std::ranges::max(shares) * shares.size() / std::reduce(shares.begin(), shares.end());
}

// The values that an evaluation clears in all threads' buffers, over those of one force array.
double buffers_in_arrays(const SlotLayout& layout, const ArrayShape& shape) {
  const std::size_t values = shape.values_for(layout.slot_count);
  std::vector<float> forces(values);
  ForceBuffers<float> buffers;
  buffers.evaluate(forces.data(), layout, shape, Writes::all_atoms, [&](std::size_t, float* to) {
    std::fill_n(to, values, 1);
    return Totals{};
  });
  const double summed = std::reduce(forces.begin(), forces.end(), 0.0);
  std::ranges::fill(forces, 1);
  const Totals cleared = buffers.evaluate(
      forces.data(), layout, shape, Writes::all_atoms, [&](std::size_t, const float* to) {
        return Totals{static_cast<double>(std::count(to, to + values, 0)), 0};
      });
  EXPECT_EQ(summed, cleared.energy);
  return cleared.energy / values;
}

std::vector<double> tiles_by_part(const cluster::PairList& list) {
  std::vector<double> tiles;
  for (std::size_t part = 0; part < list.part_count(); ++part)
    tiles.push_back(list.listed_clusters(part));
  return tiles;
}

// Buffers of the whole system would make 64 arrays. Tiles have thin columns, and a share of those
// reaches many times its own volume.
constexpr double most_arrays_of_rows = 6;
constexpr double most_arrays_of_tiles = 13;
// Shares are a little uneven in pairs, because rows count as work too.
constexpr double most_over_mean = 1.15;

TEST_F(ManyCores, TilesAndTheirBuffersAreSharedInProportion) {
  for (const auto& [name, make] : large_systems()) {
    cluster::PairList list({.n = 4}, cluster::best_search(4));
    list.build(make());
    ASSERT_EQ(list.part_count(), many_threads);
    EXPECT_LT(largest_over_mean(tiles_by_part(list)), most_over_mean) << name;
    EXPECT_LT(buffers_in_arrays(list.layout(), list.array_shape()), most_arrays_of_tiles) << name;
  }
}

TEST_F(ManyCores, RowsAndTheirBuffersAreSharedInProportion) {
  for (const auto& [name, make] : large_systems()) {
    for (const ListKind kind : {ListKind::half, ListKind::full}) {
      verlet::NeighbourList list({.kind = kind, .stride = 3}, verlet::best_search());
      list.build(make());
      std::vector<double> pairs(many_threads);
      for (int part = 0; part < many_threads; ++part) pairs[part] = list.view(part).pair_count;
      EXPECT_LT(largest_over_mean(pairs), most_over_mean) << name;
      EXPECT_LT(buffers_in_arrays(list.layout(), {.stride = 3}), most_arrays_of_rows) << name;
    }
  }
}

TEST_F(ManyCores, SharesFollowASystemThatChanges) {
  cluster::PairList list({.n = 4}, cluster::best_search(4));
  list.build(shaken_lattice(20));
  list.build(ball_in_vapour());
  EXPECT_LT(largest_over_mean(tiles_by_part(list)), most_over_mean);
}

TEST_F(ManyCores, EachGhostIsReturnedOnceByItsOwnersOnlyThread) {
  verlet::NeighbourList list({.kind = ListKind::full}, verlet::best_search());
  list.build(shaken_lattice(10));
  const SlotLayout layout = list.layout();
  std::vector<int> returns(layout.ghosts.size());
  std::vector<int> part_of_owner(layout.order.size(), -1);
  std::vector<double> walked;
  for (int part = 0; part < many_threads; ++part) {
    const auto links = links_of_part(layout.ghosts_by_owner, part, many_threads);
    walked.push_back(links.size());
    for (const GhostLink& link : links) {
      const std::size_t ghost = link.ghost_slot - layout.order.size();
      ++returns.at(ghost);
      EXPECT_EQ(layout.ghosts[ghost].owner_slot, link.owner_slot);
      const int earlier = std::exchange(part_of_owner[link.owner_slot], part);
      EXPECT_TRUE(earlier == -1 || earlier == part);
    }
  }
  EXPECT_EQ(returns, std::vector<int>(layout.ghosts.size(), 1));
  EXPECT_LT(largest_over_mean(walked), most_over_mean);
}

TEST_F(ManyCores, TheListHoldsWhatOneThreadFinds) {
  for (const NamedSystem& hard : hard_systems()) {
    const System system = hard.make();
    const auto lists_with = [&](int threads) {
      set_thread_count(threads);
      verlet::NeighbourList rows({}, verlet::best_search());
      rows.build(system);
      cluster::PairList tiles({.m = 2, .n = 4}, cluster::best_search(4));
      tiles.build(system);
      const std::vector<double> counts = tiles_by_part(tiles);
      return std::tuple(std::vector(rows.order().begin(), rows.order().end()),
                        rows.index_rows(1).indices, std::reduce(counts.begin(), counts.end()));
    };
    EXPECT_TRUE(lists_with(many_threads) == lists_with(1)) << hard.name;
  }
}

TEST_F(ManyCores, TheDensityIsThatOfOneThread) {
  const std::vector<Vec3> positions = ball_in_vapour().atoms.position;
  const double density = local_density(positions, extent_of(positions), 2.8);
  set_thread_count(1);
  EXPECT_EQ(density, local_density(positions, Bounds::of(positions), 2.8));
}

TEST_F(ManyCores, ThePermuterDoesWhatAtomsDo) {
  Atoms atoms = find_case("water").build({1, 1, 1}).atoms;
  Atoms expected = atoms;
  std::vector<std::uint32_t> order(atoms.size());
  for (std::size_t k = 0; k < order.size(); ++k) order[k] = k * 7 % order.size();
  AtomPermuter permuter;
  for (int repeat = 0; repeat < 3; ++repeat) {
    permuter.permute(atoms, order);
    expected.permute(order);
  }
  const auto arrays = [](const Atoms& a) {
    return std::tie(a.position, a.velocity, a.type, a.id, a.molecule);
  };
  EXPECT_TRUE(arrays(atoms) == arrays(expected));
}

}  // namespace
}  // namespace forcebench
