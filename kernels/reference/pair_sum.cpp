#include "kernels/reference/pair_sum.hpp"

#include <algorithm>

#include "kernels/reference/sums.hpp"

namespace forcebench {

namespace {

EdgePair edge_pair(std::uint32_t i, std::uint32_t j, long double r, double edge,
                   const PairTerms& jump) {
  return {.i = i,
          .j = j,
          .gap = static_cast<double>(std::abs(r - edge)),
          .force = static_cast<double>(std::abs(jump.force)),
          .energy = static_cast<double>(std::abs(jump.energy)),
          .virial = static_cast<double>(std::abs(r * jump.force))};
}

PairTerms jump_at(const PairPotential& potential, AtomPair pair, double edge) {
  pair.r = edge * (1 - 1e-15L);
  const PairTerms inside = potential.terms(pair);
  pair.r = edge;
  const PairTerms outside = potential.terms(pair);
  return {.energy = inside.energy - outside.energy, .force = inside.force - outside.force};
}

}  // namespace

AtomPair AtomPair::of(const Atoms& atoms, std::uint32_t i, std::uint32_t j, long double r,
                      double cutoff) {
  AtomPair pair{atoms.type[i], atoms.type[j], r, cutoff};
  if (!atoms.charge.empty())
    pair.charge_product = static_cast<long double>(atoms.charge[i]) * atoms.charge[j];
  return pair;
}

void mark_exclusion(const System& system, std::uint32_t i, std::uint32_t j, AtomPair& pair) {
  const Atoms& atoms = system.atoms;
  std::uint32_t bonds_apart = 0;
  if (system.bonded != nullptr) {
    for (const BondedPartners::Partner& partner : system.bonded->of(atoms.site[i])) {
      if (partner.site == atoms.site[j]) bonds_apart = partner.bonds_apart;
    }
    if (bonds_apart == 0) return;
  } else if (i == j || atoms.molecule.empty() || atoms.molecule[i] != atoms.molecule[j]) {
    return;
  }
  const double nearest = norm(system.box.nearest_image(atoms.position[j] - atoms.position[i]));
  pair.excluded = pair.r < 1.0001 * nearest;
  if (pair.excluded) pair.bonds_apart = bonds_apart;
}

PairTerms PairPotential::whole_terms(AtomPair pair) const {
  PairTerms whole = terms(pair);
  if (!shifted) return whole;
  pair.r = std::min(pair.cutoff, own_cutoff(pair.a, pair.b));
  const PairTerms at_cutoff = terms(pair);
  whole.energy -= at_cutoff.energy;
  whole.energy_slope += at_cutoff.energy_slope;
  return whole;
}

Reference PairPotential::reference(const System& system) const {
  ReferenceSums sums(system);
  const std::vector<std::int32_t>& type = system.atoms.type;
  const bool excludes = needs().exclusions;
  const std::optional<double> edge = inner_edge();
  return sums.sum([&](std::uint32_t i, ReferenceSums::Part& part) {
    if (i >= sums.own_count) return;
    const long double self = self_energy(system.atoms, i, system.cutoff);
    part.energy += self;
    // A self term has no slope, but it is rounded like a term of the cutoff's length.
    part.totals_stiffness.energy += std::abs(static_cast<double>(self)) / system.cutoff;

    sums.grid.find(i, NeighbourGrid::Pairs::once, part.neighbours);
    for (const Neighbour& neighbour : part.neighbours) {
      const std::uint32_t j = neighbour.atom;
      const long double r = std::sqrt(neighbour.distance_squared);
      const double cutoff = std::min(system.cutoff, own_cutoff(type[i], type[j]));
      if (r > cutoff + sums.edge_window) continue;
      AtomPair atoms = AtomPair::of(system.atoms, i, j, r, cutoff);
      if (excludes) mark_exclusion(system, i, j, atoms);
      const PairTerms pair = whole_terms(atoms);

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
      if (std::abs(r - cutoff) <= sums.edge_window)
        part.tally.on_edge.push_back(edge_pair(i, j, r, cutoff, pair));
      if (edge && std::abs(r - *edge) <= sums.edge_window)
        part.tally.on_edge.push_back(edge_pair(i, j, r, *edge, jump_at(*this, atoms, *edge)));

      if (r >= cutoff) continue;
      part.tally.ends += 2;
      const long double share = j < sums.own_count ? 1 : 0.5;
      part.energy += share * pair.energy;
      part.virial += share * r * pair.force;
    }
  });
}

}  // namespace forcebench
