#include "potentials/signs_of_nonsense.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernels/reference/neighbours.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "systems/setup/elements.hpp"

namespace forcebench {
namespace {

void warn_if_no_pair(const SystemSelection& selection, const System& system) {
  const NeighbourGrid grid(system.box, system.atoms.position, system.cutoff);
  std::vector<Neighbour> found;
  for (std::uint32_t i = 0; i < system.atoms.size() && found.empty(); ++i)
    grid.find(i, NeighbourGrid::Pairs::once, found);
  if (!found.empty()) return;
  warn(fmt::format(
      "no two atoms of {} are within the cutoff of {:g}, so no pair is in range and its times say "
      "nothing about a kernel; are both in the same unit? Argon in Angstrom needs "
      "--units real --sigma 3.405 --epsilon 0.238 --cutoff 8.5",
      selection.input, system.cutoff));
}

void warn_of_deep_pairs(const SystemSelection& selection, const System& system) {
  constexpr double shorter_than_any_bond = 0.5;  // Angstrom.
  constexpr std::size_t most_atoms_tried = 200'000;
  const Atoms& atoms = system.atoms;
  const auto* pair_potential = system.potential.find<PairPotential>();
  const double least =
      system.units.is_reduced() ? 0 : shorter_than_any_bond / system.units.angstroms;
  const auto core = [&](std::int32_t a, std::int32_t b) {
    return std::min(system.cutoff,
                    std::max(least, pair_potential != nullptr ? pair_potential->core(a, b) : 0));
  };
  double widest = 0;
  for (std::int32_t a = 0; a < std::ssize(system.mass); ++a) widest = std::max(widest, core(a, a));
  if (widest < 1e-3 * system.cutoff) return;

  const NeighbourGrid grid(system.box, atoms.position, widest);
  std::vector<Neighbour> found;
  const auto stride = static_cast<std::uint32_t>(1 + atoms.size() / most_atoms_tried);
  for (std::uint32_t i = 0; i < atoms.size(); i += stride) {
    grid.find(i, NeighbourGrid::Pairs::from_both_ends, found);
    for (const auto& [j, offset, squared] : found) {
      const auto r = static_cast<double>(std::sqrt(squared));
      if (r >= core(atoms.type[i], atoms.type[j])) continue;
      AtomPair pair = AtomPair::of(atoms, i, j, r, system.cutoff);
      mark_exclusion(system, i, j, pair);
      if (pair.excluded) continue;
      const bool is_image = norm(atoms.position[j] - atoms.position[i]) > 1.001 * r;
      warn(fmt::format(
          "{}: atom {} and {} are {:.3g} apart, deep inside the repulsive core{}", selection.input,
          atoms.id[i], i == j ? "its own image" : fmt::format("atom {}", atoms.id[j]), r,
          is_image ? ", through a periodic side; if that side is open, give --boundary"
                   : "; are the parameters in the file's units, and bonded pairs excluded?"));
      return;
    }
  }
}

// LAMMPS leaves the same small margin on both sides of a shrink-wrapped box.
bool is_shrink_wrapped(const Configuration& file, int k) {
  const Bounds bounds = Bounds::of(file.atoms.position);
  const double length = file.box.edges[k][k];
  const double below = bounds.low[k] - file.box.origin[k];
  const double above = file.box.origin[k] + length - bounds.high[k];
  return below > 1e-7 * length && below < 2e-3 * length && std::abs(above - below) < 1e-3 * below;
}

void warn_of_false_images(const SystemSelection& selection, const System& system) {
  const bool is_flat = system.atoms.size() > 3 && Bounds::of(system.atoms.position).size().z == 0;
  if (is_flat && system.box.periodic[2] && !selection.dimension &&
      system.box.edges[2].z < system.cutoff) {
    warn(
        fmt::format("{}: all atoms have one z, and meet their own images {:g} above and below; "
                    "for a two-dimensional system, give --dimension 2",
                    selection.input, system.box.edges[2].z));
  }
  if (is_flat && system.box.periodic[0] && !system.box.periodic[2] && !selection.dimension &&
      !selection.stated().dimension) {
    warn(
        fmt::format("{}: all atoms have one z, but temperature and pressure are those of three "
                    "dimensions; for a two-dimensional system, give --dimension 2",
                    selection.input));
  }
  for (int k = 0; k < 3 && !selection.file->tells_boundaries && selection.boundary.empty(); ++k) {
    if (!is_shrink_wrapped(*selection.file, k)) continue;
    std::string flags = "p,p,p";
    flags[2 * static_cast<std::size_t>(k)] = 's';
    warn(
        fmt::format("{}: the box fits the atoms tightly in {}, as around a slab, but counts as "
                    "periodic, so the two faces touch; if it is open, give --boundary {}",
                    selection.input, "xyz"[k], flags));
  }
}

void warn_of_masses(const SystemSelection& selection, const System& system) {
  const bool is_given = !selection.mass.empty();
  const std::vector<double>& masses = is_given ? system.mass : selection.file->mass;
  const std::size_t types = std::min(masses.size(), system.elements.size());
  const auto differ = [](double a, double b) {
    return a > 0 && b > 0 && std::abs(a - b) > 0.03 * b;
  };
  for (std::size_t a = 0; a < types; ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (system.elements[a] != system.elements[b] || !differ(masses[a], masses[b])) continue;
      warn(fmt::format(
          "the atom types {} and {} have the masses {:g} and {:g}, but are one element{}"
          "{}; give a --potential-file for each, or a file of both with --elements",
          b + 1, a + 1, masses[b], masses[a], system.elements[a].empty() ? "" : ", ",
          system.elements[a]));
      return;
    }
  }
  for (std::size_t type = 0; type < types && !system.units.is_reduced(); ++type) {
    const double weight = atomic_weight(system.elements[type]).value_or(0);
    if (!differ(masses[type], weight)) continue;
    warn(
        fmt::format("the atom type {} has the mass {:g} in {}, but is {}, which weighs {:g}; check "
                    "the order of --elements, or of the potential files",
                    type + 1, masses[type], is_given ? "--mass" : selection.file->mass_source,
                    system.elements[type], weight));
    return;
  }
}

}  // namespace

void warn_of_nonsense(const SystemSelection& selection, const System& system) {
  warn_if_no_pair(selection, system);
  warn_of_false_images(selection, system);
  warn_of_deep_pairs(selection, system);
  warn_of_masses(selection, system);
}

}  // namespace forcebench
