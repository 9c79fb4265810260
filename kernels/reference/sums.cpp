#include "kernels/reference/sums.hpp"

#include <cmath>

#include "kernels/reference/resolution.hpp"

namespace forcebench {

ReferenceSums::ReferenceSums(const System& system)
    : own_count(system.own_atom_count()),
      edge_window(Resolution::of(system, Precision::f32).rounding),
      grid(system.box, system.atoms.position, system.cutoff + edge_window),
      atoms_(system.atoms.size()),
      parts_(thread_count()) {}

Reference ReferenceSums::sum(const std::function<void(std::uint32_t, Part&)>& add_terms) {
  for (std::size_t k = 0; k < parts_.size(); ++k) {
    parts_[k].sums_ = this;
    parts_[k].share_ = share_of(atoms_.size(), k, parts_.size());
    parts_[k].sent_.resize(parts_.size());
  }
  // Rounds keep the sent terms few, even where the atoms come in no spatial order.
  constexpr std::size_t atoms_per_round = 256;
  for (std::size_t done = 0; done * parts_.size() < atoms_.size(); done += atoms_per_round) {
    for_each_part(parts_.size(), [&](std::size_t k) {
      const std::size_t begin = parts_[k].share_.begin + done;
      const std::size_t end = std::min(begin + atoms_per_round, parts_[k].share_.end);
      for (std::size_t atom = begin; atom < end; ++atom) add_terms(atom, parts_[k]);
    });
    for_each_part(parts_.size(), [&](std::size_t k) { receive_terms(k); });
  }
  return joined_parts();
}

void ReferenceSums::receive_terms(std::size_t part) {
  for (Part& sender : parts_) {
    for (const auto& [atom, term] : sender.sent_[part]) atoms_[atom].add(term);
    sender.sent_[part].clear();
  }
}

Reference ReferenceSums::joined_parts() const {
  Reference reference;
  long double energy = 0;
  long double virial = 0;
  std::uint64_t pair_ends = 0;
  for (const Part& part : parts_) {
    energy += part.energy;
    virial += part.virial;
    pair_ends += part.tally.ends;
    reference.totals_stiffness += part.totals_stiffness;
    reference.edge_pairs.insert(reference.edge_pairs.end(), part.tally.on_edge.begin(),
                                part.tally.on_edge.end());
  }
  reference.totals = {static_cast<double>(energy), static_cast<double>(virial)};
  reference.useful_pairs = pair_ends / 2;

  double distances = 0;
  double atoms_with_neighbours = 0;
  for (const Atom& atom : std::span(atoms_).first(own_count)) {
    reference.force.push_back({static_cast<double>(atom.force[0]),
                               static_cast<double>(atom.force[1]),
                               static_cast<double>(atom.force[2])});
    reference.stiffness.push_back(std::sqrt(atom.stiffness_squared));
    if (std::isfinite(atom.nearest)) {
      distances += atom.nearest;
      ++atoms_with_neighbours;
    }
  }
  if (atoms_with_neighbours > 0) reference.neighbour_distance = distances / atoms_with_neighbours;
  return reference;
}

}  // namespace forcebench
