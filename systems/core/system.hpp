#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "systems/core/box.hpp"
#include "systems/core/halo.hpp"
#include "systems/core/potential.hpp"
#include "systems/core/ranks.hpp"

namespace forcebench {

// Arrays of one length.
struct Atoms {
  std::vector<Vec3> position;
  std::vector<Vec3> velocity;
  std::vector<std::int32_t> type;  // From 0.
  std::vector<std::int64_t> id;    // Unique; as in the input, or from 1.
  // From 0, three atoms each; empty for a system with no molecules.
  std::vector<std::uint32_t> molecule;

  std::size_t size() const { return position.size(); }
  // Its id is the new number of atoms.
  void add(const Vec3& new_position, const Vec3& new_velocity, std::int32_t new_type);
  // Afterwards atom k is the one that was at order[k].
  void permute(std::span<const std::uint32_t> order);
  std::vector<std::uint32_t> order_by_id() const;
  void sort_by_id() { permute(order_by_id()); }
};

// The constants that tie a system's length, time, mass and energy together; all 1 in reduced units.
struct Units {
  std::string_view name = "lj";
  double boltzmann = 1;        // Energy per temperature.
  double energy_per_mv2 = 1;   // Energy of a unit of mass times velocity squared.
  double pressure_factor = 1;  // Pressure of a unit of energy per volume.
};

// nm, ps, g/mol, kJ/mol, K and bar.
inline constexpr Units molecular_units{.name = "nm, ps, kJ/mol",
                                       .boltzmann = 0.00831446261815324,
                                       .energy_per_mv2 = 1,
                                       .pressure_factor = 16.6053906717385};

// Angstrom, ps, g/mol, eV, K and bar.
inline constexpr Units metal_units{.name = "Angstrom, ps, eV",
                                   .boltzmann = 8.617333262e-5,
                                   .energy_per_mv2 = 1.0364269656e-4,
                                   .pressure_factor = 1.602176634e6};

// How a system is run unless the user says otherwise.
struct RunSettings {
  long steps = 100;
  double dt = 0.005;
  int rebuild_every = 0;  // 0: whenever a pair could otherwise be missed.
  // For a kernel with a dual list. 0: whenever its inner list, with a skin of the kernel's choice,
  // could otherwise miss a pair of the outer one.
  int prune_every = 0;
  double inner_skin = 0;
};

struct System {
  std::string name;  // The case, or the input file's name.
  Box box;
  Atoms atoms;
  std::vector<double> mass{1.0};      // By type.
  std::vector<std::string> elements;  // By type, for a potential with parameters by element.
  AnyPotential potential;
  double cutoff = 2.5;
  double skin = 0.3;
  Units units;
  RunSettings run;
  // Steps of dynamics that belong to the case's definition and are still to be run.
  long pending_steps = 0;

  // In a system that several ranks share, `atoms` are only those of this rank's domain.
  const Ranks* ranks = nullptr;
  std::size_t whole_atom_count = 0;  // Only with ranks.
  Halo* halo = nullptr;              // Only in a box that is not periodic.

  std::size_t atom_count() const { return ranks != nullptr ? whole_atom_count : atoms.size(); }
  // All ranks call these together.
  double sum_over_ranks(double own) const;
  Vec3 sum_over_ranks(const Vec3& own) const;
  std::size_t own_atom_count() const { return atoms.size() - (halo != nullptr ? halo->size() : 0); }
  std::size_t type_count() const { return mass.size(); }
  double list_radius() const { return cutoff + skin; }
};

}  // namespace forcebench
