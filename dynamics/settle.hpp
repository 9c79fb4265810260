#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "dynamics/settle_views.hpp"
#include "kernels/host/aligned_vector.hpp"
#include "kernels/host/isa.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

// Keeps water molecules rigid, analytically: Miyamoto and Kollman, J. Comput. Chem. 13, 952 (1992).
// A molecule may be split by a periodic boundary.
class Settle {
 public:
  // The system must have rigid molecules, and outlive it. The ISA is that of its arithmetic.
  explicit Settle(System& system, Isa isa = Isa::scalar);

  // Call whenever the atoms have been wrapped or reordered.
  void find_molecules();

  // After a free move of dt times the velocities: corrects the positions by forces along the bonds
  // as they were before it, and the velocities to match. With dt 0, gives each molecule its shape
  // where it is. Returns the oxygen of a molecule that has turned too far for that, if one has.
  std::optional<std::size_t> constrain_positions(double dt);
  // Removes the velocities along the bonds.
  void constrain_velocities();
  // The sum of r.f of the forces that keep the molecules rigid at this instant.
  double virial(std::span<const Vec3> forces) const;

 private:
  using Sites = std::array<Vec3, 3>;  // O, H, H.
  struct Molecule {
    std::array<std::uint32_t, 3> atom;
    std::uint32_t shifts;  // Among its part's.

    Sites gather(std::span<const Vec3> values) const {
      return {values[atom[0]], values[atom[1]], values[atom[2]]};
    }
  };
  // One thread's molecules, in the order in which their oxygens are stored.
  struct alignas(64) Part {
    std::vector<Molecule> molecules;
    // They bring the hydrogens next to the oxygen. The first, for whole molecules, are zero.
    std::vector<std::array<Vec3, 2>> shifts;
  };

  void find_hydrogens();
  std::optional<std::size_t> constrain_positions(const Part& part, double dt);
  // From the oxygen.
  Sites positions_of(const Part& part, const Molecule& molecule) const;
  // The multiples of the three bonds that, as impulses, add `change` to the rates of r^2 / 2.
  Vec3 impulses(const Sites& bonds, const Vec3& change) const;

  System& system_;
  RigidTriangle shape_;
  double oxygen_mass_;
  double hydrogen_mass_;
  settle::Triangle triangle_{};
  settle::Solver solve_ = nullptr;
  AlignedVector<std::array<std::uint32_t, 2>> hydrogens_;  // By molecule.
  std::vector<Part> parts_;
};

}  // namespace forcebench
