#include "dynamics/settle.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "kernels/host/threads.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(settle::Solver, settle_solver)

namespace forcebench {
namespace {

using Sites = std::array<Vec3, 3>;

// Along O-H1, O-H2 and H1-H2.
Sites differences(const Sites& at) { return {at[1] - at[0], at[2] - at[0], at[2] - at[1]}; }
Vec3 dots(const Sites& a, const Sites& b) {
  return {dot(a[0], b[0]), dot(a[1], b[1]), dot(a[2], b[2])};
}

}  // namespace

Settle::Settle(System& system, Isa isa)
    : system_(system),
      shape_(system.potential->needs().rigid_molecules.value()),
      oxygen_mass_(system.mass[shape_.apex_type]),
      hydrogen_mass_(system.mass[shape_.base_type]) {
  const double share = hydrogen_mass_ / (oxygen_mass_ + 2 * hydrogen_mass_);
  const double height = std::sqrt(shape_.side * shape_.side - shape_.base * shape_.base / 4);
  triangle_ = {share, shape_.base / 2, 2 * share * height, (1 - 2 * share) * height};
  // A GPU's kernel gets the best of the CPU.
  for (const auto& [built, solver] : FORCEBENCH_ISA_TABLES(settle_solver)) {
    if (solve_ == nullptr || (built <= isa && cpu_supports(built))) solve_ = *solver;
  }
  find_molecules();
}

void Settle::find_hydrogens() {
  const Atoms& atoms = system_.atoms;
  constexpr std::uint32_t none = ~0U;
  hydrogens_.resize(atoms.size() / 3);
  for_each_part(parts_.size(), [&](std::size_t part) {
    const auto [begin, end] = share_of(hydrogens_.size(), part, parts_.size());
    for (std::size_t molecule = begin; molecule < end; ++molecule) hydrogens_[molecule][0] = none;
  });
  for_each_part(parts_.size(), [&](std::size_t part) {
    const auto [begin, end] = share_of(atoms.size(), part, parts_.size());
    for (std::uint32_t atom = begin; atom < end; ++atom) {
      if (atoms.type[atom] == shape_.apex_type) continue;
      // The two may be in different threads' shares. Whichever comes second keeps the first.
      std::array<std::uint32_t, 2>& found = hydrogens_[atoms.molecule[atom]];
      const std::uint32_t first =
          std::atomic_ref(found[0]).exchange(atom, std::memory_order_relaxed);
      if (first != none) found[1] = first;
    }
  });
}

void Settle::find_molecules() {
  const Atoms& atoms = system_.atoms;
  parts_.resize(thread_count());
  find_hydrogens();
  for_each_part(parts_.size(), [&](std::size_t index) {
    Part& part = parts_[index];
    part.molecules.clear();
    part.shifts.assign(1, {});
    const auto [begin, end] = share_of(atoms.size(), index, parts_.size());
    for (std::uint32_t oxygen = begin; oxygen < end; ++oxygen) {
      if (atoms.type[oxygen] != shape_.apex_type) continue;
      const auto [a, b] = hydrogens_[atoms.molecule[oxygen]];
      Molecule molecule{{oxygen, std::min(a, b), std::max(a, b)}, 0};
      const Sites at = positions_of(part, molecule);
      if (std::max(dot(at[1], at[1]), dot(at[2], at[2])) >= shape_.reach * shape_.reach) {
        molecule.shifts = part.shifts.size();
        part.shifts.push_back(
            {system_.box.nearest_image(at[1]) - at[1], system_.box.nearest_image(at[2]) - at[2]});
      }
      part.molecules.push_back(molecule);
    }
  });
}

inline Settle::Sites Settle::positions_of(const Part& part, const Molecule& molecule) const {
  const Sites at = molecule.gather(system_.atoms.position);
  const std::array<Vec3, 2>& shift = part.shifts[molecule.shifts];
  return {Vec3{}, at[1] - at[0] + shift[0], at[2] - at[0] + shift[1]};
}

std::optional<std::size_t> Settle::constrain_positions(double dt) {
  std::vector<std::optional<std::size_t>> failed(parts_.size());
  for_each_part(parts_.size(),
                [&](std::size_t part) { failed[part] = constrain_positions(parts_[part], dt); });
  for (const std::optional<std::size_t>& atom : failed) {
    if (atom) return atom;
  }
  return std::nullopt;
}

std::optional<std::size_t> Settle::constrain_positions(const Part& part, double dt) {
  Vec3* const position = system_.atoms.position.data();
  Vec3* const velocity = system_.atoms.velocity.data();
  const double rate = dt == 0 ? 0 : 1 / dt;
  settle::Block block;
  for (std::size_t first = 0; first < part.molecules.size(); first += block.size) {
    const Molecule* const molecules = part.molecules.data() + first;
    const std::size_t count = std::min(block.size, part.molecules.size() - first);
    // The last molecule fills up the last block.
    for (std::size_t m = 0; m < block.size; ++m) {
      const Molecule& molecule = molecules[std::min(m, count - 1)];
      const auto take = [&](int h) {
        const std::uint32_t oxygen = molecule.atom[0], hydrogen = molecule.atom[1 + h];
        const Vec3 moved = position[hydrogen] - position[oxygen] + part.shifts[molecule.shifts][h];
        const Vec3 before = moved - dt * (velocity[hydrogen] - velocity[oxygen]);
        for (int k = 0; k < 3; ++k) {
          block.moved[h][k][m] = moved[k];
          block.before[h][k][m] = before[k];
        }
      };
      take(0);
      take(1);
    }
    solve_(triangle_, block);
    for (std::size_t m = 0; m < count; ++m) {
      if (!std::isfinite(block.correction[1][0][m])) return molecules[m].atom[0];
      for (int site = 0; site < 3; ++site) {
        const auto& values = block.correction[site];
        const Vec3 correction{values[0][m], values[1][m], values[2][m]};
        position[molecules[m].atom[site]] += correction;
        velocity[molecules[m].atom[site]] += rate * correction;
      }
    }
  }
  return std::nullopt;
}

Vec3 Settle::impulses(const Sites& bonds, const Vec3& change) const {
  const double o = 1 / oxygen_mass_;
  const double h = 1 / hydrogen_mass_;
  const Vec3 squares = dots(bonds, bonds);
  const double at_o = o * dot(bonds[0], bonds[1]);
  const double at_h1 = -h * dot(bonds[0], bonds[2]);
  const double at_h2 = h * dot(bonds[1], bonds[2]);
  const Vec3 a{(o + h) * squares.x, at_o, at_h1};
  const Vec3 b{at_o, (o + h) * squares.y, at_h2};
  const Vec3 c{at_h1, at_h2, 2 * h * squares.z};
  return (1 / dot(a, cross(b, c))) *
         (change.x * cross(b, c) + change.y * cross(c, a) + change.z * cross(a, b));
}

void Settle::constrain_velocities() {
  std::vector<Vec3>& velocity = system_.atoms.velocity;
  for_each_part(parts_.size(), [&](std::size_t part) {
    for (const Molecule& molecule : parts_[part].molecules) {
      const Sites bonds = differences(positions_of(parts_[part], molecule));
      const Vec3 g = impulses(bonds, -1 * dots(bonds, differences(molecule.gather(velocity))));
      velocity[molecule.atom[0]] -= (1 / oxygen_mass_) * (g.x * bonds[0] + g.y * bonds[1]);
      velocity[molecule.atom[1]] += (1 / hydrogen_mass_) * (g.x * bonds[0] - g.z * bonds[2]);
      velocity[molecule.atom[2]] += (1 / hydrogen_mass_) * (g.y * bonds[1] + g.z * bonds[2]);
    }
  });
}

// A bond keeps its length if v^2 + r.a is zero, for the differences between its two ends.
double Settle::virial(std::span<const Vec3> forces) const {
  std::vector<double> sums(parts_.size());
  for_each_part(parts_.size(), [&](std::size_t part) {
    double sum = 0;
    for (const Molecule& molecule : parts_[part].molecules) {
      const Sites bonds = differences(positions_of(parts_[part], molecule));
      const Sites v = differences(molecule.gather(system_.atoms.velocity));
      const Sites f = molecule.gather(forces);
      const Sites a = differences(
          {(1 / oxygen_mass_) * f[0], (1 / hydrogen_mass_) * f[1], (1 / hydrogen_mass_) * f[2]});
      const Vec3 stretching = system_.units.energy_per_mv2 * dots(v, v) + dots(bonds, a);
      sum -= dot(impulses(bonds, stretching), dots(bonds, bonds));
    }
    sums[part] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace forcebench
