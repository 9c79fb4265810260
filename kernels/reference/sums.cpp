#include "kernels/reference/sums.hpp"

#include <cmath>

#include "kernels/reference/resolution.hpp"

namespace forcebench {

ReferenceSums::ReferenceSums(const System& system)
    : own_count(system.own_atom_count()),
      edge_window(Resolution::of(system, Precision::f32).rounding),
      grid(system.box, system.atoms.position, system.cutoff + edge_window),
      atoms(system.atoms.size()) {}

Reference ReferenceSums::finish() && {
  reference.totals = {static_cast<double>(energy), static_cast<double>(virial)};
  double distances = 0;
  double atoms_with_neighbours = 0;
  for (const Atom& atom : std::span(atoms).first(own_count)) {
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
  return std::move(reference);
}

}  // namespace forcebench
