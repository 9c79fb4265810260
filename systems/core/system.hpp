#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "systems/core/account.hpp"
#include "systems/core/bonded_partners.hpp"
#include "systems/core/box.hpp"
#include "systems/core/halo.hpp"
#include "systems/core/potential.hpp"
#include "systems/core/ranks.hpp"
#include "systems/core/units.hpp"

namespace forcebench {

// Arrays of one length.
struct Atoms {
  std::vector<Vec3> position;
  std::vector<Vec3> velocity;
  std::vector<std::int32_t> type;  // From 0.
  std::vector<std::int64_t> id;    // Unique; as in the input, or from 1.
  // From 0, three atoms each; empty for a system with no rigid molecules.
  std::vector<std::uint32_t> molecule;
  std::vector<std::uint32_t> site;  // In System::bonded; empty without that.
  std::vector<double> charge;       // Empty unless each atom has its own.

  std::size_t size() const { return position.size(); }
  // Its id is the new number of atoms.
  void add(const Vec3& new_position, const Vec3& new_velocity, std::int32_t new_type);
  // Afterwards atom k is the one that was at order[k].
  void permute(std::span<const std::uint32_t> order);
  std::vector<std::uint32_t> order_by_id() const;
  void sort_by_id() { permute(order_by_id()); }
};

// How a system is run unless the user says otherwise.
struct RunSettings {
  long steps = 100;
  double dt = 0.005;
  int rebuild_every = 0;  // 0: whenever a pair could otherwise be missed.
  // For a kernel with a dual list. 0: whenever its inner list, with a skin of the kernel's choice,
  // could otherwise miss a pair of the outer one.
  int prune_every = 0;
  double inner_skin = 0;
  bool can_move = true;  // Not if forces that hold the system together are left out.
};

struct System {
  std::string name;  // The case, or the input file's name.
  Box box;
  Atoms atoms;
  std::vector<double> mass{1.0};      // By type.
  std::vector<std::string> elements;  // By type, for a potential with parameters by element.
  AnyPotential potential;
  std::shared_ptr<const BondedPartners> bonded;  // The pairs that bonds exclude.
  double cutoff = 2.5;
  double skin = 0.3;
  Units units;
  int dimension = 3;  // With 2, the atoms lie in a plane of one z, and that side is open.
  Account account;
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

// Multiplies positions and the box by one factor, and velocities by another.
void scale_lengths(double length, double speed, System& system);

}  // namespace forcebench
