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
  const std::vector<std::int32_t>& type = system.atoms.type;
  const bool excludes = needs().exclusions;
  return sums.sum([&](std::uint32_t i, ReferenceSums::Part& part) {
    if (i >= sums.own_count) return;
    const long double self = self_energy(type[i], system.cutoff);
    part.energy += self;
    // A self term has no slope, but it is rounded like a term of the cutoff's length.
    part.totals_stiffness.energy += std::abs(static_cast<double>(self)) / system.cutoff;

    sums.grid.find(i, NeighbourGrid::Pairs::once, part.neighbours);
    for (const Neighbour& neighbour : part.neighbours) {
      const std::uint32_t j = neighbour.atom;
      const long double r = std::sqrt(neighbour.distance_squared);
      const double cutoff = std::min(system.cutoff, own_cutoff(type[i], type[j]));
      if (r > cutoff + sums.edge_window) continue;
      const PairTerms pair =
          terms({type[i], type[j], r, cutoff, excludes && is_excluded(system, i, j, r)});

      const auto distance = static_cast<double>(r);
      // An atom's own images pull on it equally from both sides.
      const long double force_over_r = r >= cutoff || i == j ? 0 : pair.force / r;
      const auto term = [&](long double scale) {
        const ExtendedVec3& offset = neighbour.offset;
        return ReferenceSums::Atom{
            .force = {scale * offset[0], scale * offset[1], scale * offset[2]},
            .stiffness_squared = pair.force_slope * pair.force_slope,
            .nearest = distance};
      };
      part.add(i, term(-force_over_r));
      part.add(j, term(force_over_r));
      part.totals_stiffness.energy += pair.energy_slope;
      part.totals_stiffness.virial += distance * pair.force_slope + pair.energy_slope;
      if (const auto gap = static_cast<double>(std::abs(r - cutoff)); gap <= sums.edge_window) {
        part.tally.on_edge.push_back({.i = i,
                                      .j = j,
                                      .gap = gap,
                                      .force = static_cast<double>(std::abs(pair.force)),
                                      .energy = static_cast<double>(std::abs(pair.energy)),
                                      .virial = static_cast<double>(std::abs(r * pair.force))});
      }

      if (r >= cutoff) continue;
      part.tally.ends += 2;
      const long double share = j < sums.own_count ? 1 : 0.5;
      part.energy += share * pair.energy;
      part.virial += share * r * pair.force;
    }
  });
}

}  // namespace forcebench
