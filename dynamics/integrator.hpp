#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dynamics/rebuild_policy.hpp"
#include "dynamics/settle.hpp"
#include "kernels/interface/kernel.hpp"

namespace forcebench {

// Velocity Verlet in double precision, on forces that stay in the kernel's storage.
//
// A step's closing half-kick and the next step's opening one use the same forces, so they are one
// kick and a step is one pass over memory. The velocities are then half a step behind the positions
// until synchronise() is called. Molecules are kept rigid, in a pass of their own.
class VelocityVerlet {
 public:
  VelocityVerlet(System& system, Kernel& kernel, double dt, Isa isa);

  // Both need the kernel to hold the forces of the present positions, and throw BlowUp.
  // Moves the atoms on by a step, and tells the kernel and the policy where they are.
  void advance(RebuildPolicy& policy);
  // Brings the velocities to the time of the positions.
  void synchronise();

  // Call whenever the atoms have been wrapped or reordered.
  void atoms_rearranged();
  // Gives molecules their exact shape, once. True if atoms have moved, unknown to the kernel.
  bool make_rigid();
  // Of the present, synchronised state.
  double constraint_virial();

  long step() const { return step_; }

 private:
  double kick_and_drift(std::size_t first_atom, std::span<const Vec3> forces, double half_kicks);
  void hand_over(std::size_t first_atom, std::size_t count, RebuildPolicy& policy,
                 std::size_t part);
  void constrain_positions(double dt);
  void require_finite_forces(std::size_t first_atom, std::span<const Vec3> forces) const;
  void require_short_moves(std::size_t first_atom, std::size_t count) const;

  Atoms& atoms_;
  Kernel& kernel_;
  double dt_;
  double longest_move_;
  std::vector<double> half_kick_;  // By type: the velocity that a unit force adds in half a step.
  bool one_mass_;
  std::optional<Settle> settle_;
  std::vector<Vec3> forces_;  // For the virial of the constraints.
  bool rigid_ = false;
  long step_ = 0;
  bool synchronised_ = true;
};

}  // namespace forcebench
