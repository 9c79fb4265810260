#include "kernels/reference/pair_sum.hpp"

#include <algorithm>

#include "kernels/reference/sums.hpp"

namespace forcebench {

namespace {

bool is_excluded(const System& system, std::uint32_t i, std::uint32_t j, long double r) {
  const Atoms& atoms = system.atoms;
  if (i == j || atoms.molecule[i] != atoms.molecule[j]) return false;
  const double nearest = norm(system.box.nearest_image(atoms.position[j] - atoms.position[i]));
  return r < 1.0001 * nearest;
}

}  // namespace

Reference PairPotential::reference(const System& system) const {
  ReferenceSums sums(system);
  Reference& reference = sums.reference;
  const std::vector<std::int32_t>& type = system.atoms.type;
  const bool excludes = needs().exclusions;
  std::vector<Neighbour> neighbours;
  for (std::uint32_t i = 0; i < sums.own_count; ++i) {
    sums.grid.find(i, NeighbourGrid::Pairs::once, neighbours);
    for (const Neighbour& neighbour : neighbours) {
      const std::uint32_t j = neighbour.atom;
      const long double r = std::sqrt(neighbour.distance_squared);
      const double cutoff = std::min(system.cutoff, own_cutoff(type[i], type[j]));
      if (r > cutoff + sums.edge_window) continue;
      const PairTerms pair =
          terms({type[i], type[j], r, cutoff, excludes && is_excluded(system, i, j, r)});

      const auto distance = static_cast<double>(r);
      for (const std::uint32_t atom : {i, j}) {
        sums.atoms[atom].stiffness_squared += pair.force_slope * pair.force_slope;
        sums.atoms[atom].nearest = std::min(sums.atoms[atom].nearest, distance);
      }
      reference.totals_stiffness.energy += pair.energy_slope;
      reference.totals_stiffness.virial += distance * pair.force_slope + pair.energy_slope;
      if (const auto gap = static_cast<double>(std::abs(r - cutoff)); gap <= sums.edge_window) {
        reference.edge_pairs.push_back({.i = i,
                                        .j = j,
                                        .gap = gap,
                                        .force = static_cast<double>(std::abs(pair.force)),
                                        .energy = static_cast<double>(std::abs(pair.energy)),
                                        .virial = static_cast<double>(std::abs(r * pair.force))});
      }

      if (r >= cutoff) continue;
      ++reference.useful_pairs;
      const long double share = j < sums.own_count ? 1 : 0.5;
      sums.energy += share * pair.energy;
      sums.virial += share * r * pair.force;
      // An atom's own images pull on it equally from both sides.
      if (i == j) continue;
      const long double force_over_r = pair.force / r;
      for (int axis = 0; axis < 3; ++axis) {
        sums.atoms[i].force[axis] -= force_over_r * neighbour.offset[axis];
        sums.atoms[j].force[axis] += force_over_r * neighbour.offset[axis];
      }
    }
  }
  long double self = 0;
  for (std::size_t i = 0; i < sums.own_count; ++i) self += self_energy(type[i], system.cutoff);
  sums.energy += self;
  // The self terms have no slope, but they are rounded like terms of the cutoff's length.
  reference.totals_stiffness.energy += std::abs(static_cast<double>(self)) / system.cutoff;
  return std::move(sums).finish();
}

}  // namespace forcebench
