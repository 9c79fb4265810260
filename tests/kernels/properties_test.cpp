// What must hold on any system, tried on seeded random ones. FORCEBENCH_SEED picks others.

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <set>

#include "kernels/cluster/family.hpp"
#include "kernels/cluster/pair_list.hpp"
#include "kernels/reference/resolution.hpp"
#include "kernels/registry/registry.hpp"
#include "kernels/verlet/family.hpp"
#include "kernels/verlet/neighbour_list.hpp"
#include "potentials/load_system.hpp"
#include "potentials/water/water.hpp"
#include "systems/writers/dump_writer.hpp"
#include "tests/kernels/expect_right.hpp"
#include "tests/kernels/random_systems.hpp"
#include "tests/kernels/tables.hpp"
#include "tests/systems/support.hpp"

namespace forcebench {
namespace {

class Property : public WithFolder, public testing::WithParamInterface<int> {
 protected:
  static std::uint64_t seed() {
    const char* chosen = std::getenv("FORCEBENCH_SEED");
    return 100 * (chosen != nullptr ? std::strtoull(chosen, nullptr, 10) : 0) + GetParam();
  }

  // 0, 1, 2, and then one below, at or one above a multiple of a tile's width.
  std::size_t count() {
    return GetParam() < 3 ? GetParam() : (1U << (GetParam() - 1)) - 1 + draw.below(3);
  }

  RandomSystems draw{seed()};
};

// In the order of ids, with the error that docs/checking.md allows on each.
struct CheckedForces {
  std::vector<Vec3> force;
  std::vector<double> allowed;

  CheckedForces(const KernelInfo& info, Kernel& kernel, const System& system,
                const Reference& reference)
      : force(system.atoms.size()), allowed(force.size()) {
    kernel.search(system);
    expect_right(info, kernel, system, reference);
    std::vector<Vec3> stored(force.size());
    kernel.get_forces(0, stored);
    const Resolution resolution = Resolution::of(system, info.precision);
    const double distance = resolution.rounding +
                            (info.approximation_error + info.model_error) * resolution.longest_pair;
    const auto place = [&](std::size_t atom) { return system.atoms.id[atom] - 1; };
    for (std::size_t atom = 0; atom < force.size(); ++atom) {
      force[place(atom)] = stored[atom];
      allowed[place(atom)] = reference.stiffness[atom] * distance;
    }
    for (const EdgePair& pair : reference.edge_pairs) {
      if (pair.gap > resolution.rounding) continue;
      for (const std::uint32_t atom : {pair.i, pair.j}) allowed[place(atom)] += pair.force;
    }
  }
};

void expect_right_and_invariant(const System& system, const System& twin) {
  const Reference reference = compute_reference(system);
  const Reference twin_reference = compute_reference(twin);
  ASSERT_FALSE(runnable_kernels(system).empty());
  for (const KernelInfo* info : runnable_kernels(system)) {
    const auto kernel = info->make();
    const CheckedForces first(*info, *kernel, system, reference);
    const CheckedForces second(*info, *kernel, twin, twin_reference);
    Vec3 sum;
    double allowed_sum = 0;
    for (std::size_t atom = 0; atom < first.force.size(); ++atom) {
      ASSERT_TRUE(
          near(second.force[atom], first.force[atom], first.allowed[atom] + second.allowed[atom]))
          << info->name() << ": atom " << atom + 1;
      sum += first.force[atom];
      allowed_sum += first.allowed[atom];
    }
    EXPECT_TRUE(near(sum, {}, allowed_sum)) << info->name();
  }
}

TEST_P(Property, ForcesAreRightSumToZeroAndSurviveTranslationAndReordering) {
  for (const std::string_view name : {"lj-fcc", "sic", "cu"}) {
    SCOPED_TRACE(name);
    const System system = draw.make(name, count());
    expect_right_and_invariant(system, draw.moved_and_shuffled(system));
  }
  System water = draw.make("water", (count() + 2) / 3);
  for (const Coulomb coulomb : {Coulomb::reaction_field, Coulomb::ewald, Coulomb::ewald_table}) {
    SCOPED_TRACE(name_of(coulomb));
    auto& parameters = water.potential.as<Water>();
    parameters.coulomb = coulomb;
    parameters.ewald_beta = default_ewald_beta(water.cutoff);
    expect_right_and_invariant(water, draw.moved_and_shuffled(water));
  }
}

// Two atoms, and the whole edges of the box by which the second is moved.
using ImagePair = std::tuple<std::uint32_t, std::uint32_t, std::array<long, 3>>;

class PairsInRange {
 public:
  explicit PairsInRange(const System& system) : system_(system) {}

  // Takes a listed pair both ways round, if the list is half. True if it is in range, or so near
  // that a search in f32 may think so.
  bool add(std::uint32_t i, std::uint32_t j, const Vec3& shift_of_j, ListKind kind) {
    const std::vector<Vec3>& position = system_.atoms.position;
    const double distance = norm(position[j] + shift_of_j - position[i]);
    if (distance > 0 && distance < system_.list_radius()) {
      pairs_.emplace_back(i, j, edges_in(shift_of_j));
      if (kind == ListKind::half) pairs_.emplace_back(j, i, edges_in(-1 * shift_of_j));
    }
    return distance < system_.list_radius() + 1e-3;
  }

  std::multiset<ImagePair> pairs() const { return {pairs_.begin(), pairs_.end()}; }

 private:
  std::array<long, 3> edges_in(const Vec3& shift) const {
    const auto [a, b, c] = system_.box.reciprocal();
    return {std::lround(dot(a, shift)), std::lround(dot(b, shift)), std::lround(dot(c, shift))};
  }

  const System& system_;
  std::vector<ImagePair> pairs_;
};

std::multiset<ImagePair> brute_force_pairs(const System& system) {
  const Box& box = system.box;
  std::vector<Vec3> shifts{{}};
  for (int k = 0; k < 3; ++k) {
    const int reach = 1 + static_cast<int>(system.list_radius() * norm(box.reciprocal()[k]));
    for (const Vec3& shift : std::vector(shifts)) {
      for (int n = 1; n <= reach && box.periodic[k]; ++n)
        shifts.insert(shifts.end(), {shift + n * box.edges[k], shift - n * box.edges[k]});
    }
  }
  PairsInRange found(system);
  for (std::uint32_t i = 0; i < system.atoms.size(); ++i) {
    for (std::uint32_t j = 0; j < system.atoms.size(); ++j) {
      for (const Vec3& shift : shifts) found.add(i, j, shift, ListKind::full);
    }
  }
  return found.pairs();
}

std::multiset<ImagePair> pairs_of(const verlet::NeighbourList& list, const System& system,
                                  ListKind kind) {
  PairsInRange found(system);
  const std::span<const std::uint32_t> order = list.order();
  list.index_rows(1).for_each_row([&](std::uint32_t i, std::span<const std::uint32_t> row) {
    for (const std::uint32_t j : row) {
      const Ghost* ghost = j < order.size() ? nullptr : &list.ghosts()[j - order.size()];
      EXPECT_TRUE(found.add(order[i], order[ghost != nullptr ? ghost->owner_slot : j],
                            ghost != nullptr ? list.shifts()[ghost->shift] : Vec3{}, kind));
    }
  });
  return found.pairs();
}

// A tile also holds pairs out of range, and slots with no atom.
std::multiset<ImagePair> pairs_of(const cluster::PairList& list, const System& system,
                                  const cluster::ListShape& shape) {
  std::map<std::uint32_t, std::uint32_t> atom_in;
  list.grid().for_each_atom([&](std::uint32_t atom, std::uint32_t slot) { atom_in[slot] = atom; });
  PairsInRange found(system);
  const cluster::ForceView view = list.view();
  const std::uint32_t* j_offsets = view.j_offsets;
  const std::uint64_t* masks = view.masks;
  const int lanes = shape.n * shape.clusters_per_step;
  for (const cluster::Entry& entry : std::span(view.entries, view.entry_count)) {
    const Vec3 shift = -1 * list.shifts()[entry.shift_offset / 3];
    for (std::uint32_t step = 0; step < entry.masked_steps + entry.plain_steps; ++step) {
      const std::uint64_t mask = step < entry.masked_steps ? *masks++ : ~std::uint64_t{0};
      for (int bit = 0; bit < shape.m * lanes; ++bit) {
        const int lane = bit % lanes;
        const auto i = atom_in.find(slot_of_offset(entry.i_offset, shape) + bit / lanes);
        const auto j =
            atom_in.find(slot_of_offset(j_offsets[lane / shape.n], shape) + lane % shape.n);
        if ((mask >> bit & 1) != 0 && i != atom_in.end() && j != atom_in.end())
          found.add(i->second, j->second, shift, shape.kind);
      }
      j_offsets += shape.clusters_per_step;
    }
  }
  return found.pairs();
}

TEST_P(Property, ListsEqualBruteForce) {
  const System system = draw.make("lj-fcc", count());
  const std::multiset<ImagePair> expected = brute_force_pairs(system);
  for (const auto& [isa, table] : verlet_tables()) {
    if (!cpu_supports(isa)) continue;
    for (const ListKind kind : {ListKind::half, ListKind::full}) {
      verlet::NeighbourList list({.kind = kind}, verlet::search_of(isa));
      list.build(system);
      EXPECT_TRUE(pairs_of(list, system, kind) == expected) << name_of(isa);
    }
  }
  for (const auto& [isa, table] : tile_tables()) {
    if (!cpu_supports(isa)) continue;
    for (const cluster::CompiledVariant& row : std::span(table->rows, table->row_count)) {
      cluster::PairList list(row.shape, cluster::search_of(isa));
      list.build(system);
      EXPECT_TRUE(pairs_of(list, system, row.shape) == expected)
          << name_of(isa) << " " << row.shape.m << "x" << row.shape.n;
    }
  }
}

TEST_P(Property, ASystemThatIsWrittenReadsBack) {
  System system = draw.moved_and_shuffled(draw.make("lj-fcc", count() + 1));
  options.input = path("written");
  OutputFile file(options.input);
  write_atom_dump(file, system, 0);
  file.commit();
  const System read_back = load_system(options);
  system.atoms.sort_by_id();
  EXPECT_EQ(read_back.atoms.id, system.atoms.id);
  EXPECT_EQ(read_back.atoms.type, system.atoms.type);
  EXPECT_EQ(read_back.atoms.position, system.atoms.position);
  EXPECT_EQ(read_back.atoms.velocity, system.atoms.velocity);
  EXPECT_EQ(read_back.box.periodic, system.box.periodic);
  // The format holds the box's bounds, from which its edges are found again by subtraction.
  EXPECT_TRUE(near(read_back.box.origin, system.box.origin));
  for (int k = 0; k < 3; ++k) EXPECT_TRUE(near(read_back.box.edges[k], system.box.edges[k]));
}

INSTANTIATE_TEST_SUITE_P(Random, Property, testing::Range(0, 8));

}  // namespace
}  // namespace forcebench
