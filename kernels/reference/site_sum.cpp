#include "kernels/reference/site_sum.hpp"

#include <algorithm>

#include "kernels/reference/sums.hpp"

namespace forcebench {
namespace {

Bond bond_to(const Neighbour& neighbour) {
  Bond bond;
  const long double r = std::sqrt(neighbour.distance_squared);
  bond.atom = neighbour.atom;
  bond.length = Uncertain(r, 1);
  for (int axis = 0; axis < 3; ++axis)
    bond.direction[axis] = Uncertain(neighbour.offset[axis] / r, static_cast<double>(1 / r));
  return bond;
}

}  // namespace

void add_gradient(Bond& bond, const Bond& other, const Uncertain& cosine,
                  const Uncertain& by_length, const Uncertain& by_cosine) {
  const Uncertain turning = by_cosine / bond.length;
  for (int axis = 0; axis < 3; ++axis) {
    bond.gradient[axis] += by_length * bond.direction[axis] +
                           turning * (other.direction[axis] - cosine * bond.direction[axis]);
  }
}

Reference sum_over_sites(const System& system, const SiteFormula& formula) {
  ReferenceSums sums(system);
  Reference& reference = sums.reference;
  std::vector<Neighbour> neighbours;
  std::vector<Bond> bonds;
  const std::size_t own_count = sums.own_count;
  for (std::uint32_t i = 0; i < sums.atoms.size(); ++i) {
    sums.grid.find(i, NeighbourGrid::Pairs::from_both_ends, neighbours);
    const auto is_own = [&](const Neighbour& neighbour) { return neighbour.atom < own_count; };
    if (i >= own_count && std::ranges::none_of(neighbours, is_own)) continue;
    const long double share = i < own_count ? 1 : 0;
    bonds.clear();
    for (const Neighbour& neighbour : neighbours) bonds.push_back(bond_to(neighbour));
    const Uncertain site_energy = formula(i, bonds, sums.edge_window);
    sums.energy += share * site_energy.value;
    // Even an energy with no slope is rounded, like a term of the cutoff's length.
    reference.totals_stiffness.energy +=
        site_energy.slope() + std::abs(static_cast<double>(site_energy.value)) / system.cutoff;

    for (const Bond& bond : bonds) {
      sums.atoms[i].nearest =
          std::min(sums.atoms[i].nearest, static_cast<double>(bond.length.value));
      Uncertain along;
      for (int axis = 0; axis < 3; ++axis) {
        const Uncertain& gradient = bond.gradient[axis];
        along += gradient * bond.direction[axis];
        sums.atoms[i].force[axis] += gradient.value;
        sums.atoms[bond.atom].force[axis] -= gradient.value;
        for (const std::uint32_t atom : {i, bond.atom})
          sums.atoms[atom].stiffness_squared += gradient.variance;
      }
      const Uncertain bond_virial = -along * bond.length;
      sums.virial += share * bond_virial.value;
      reference.totals_stiffness.virial += bond_virial.slope();
    }
  }
  return std::move(sums).finish();
}

}  // namespace forcebench
