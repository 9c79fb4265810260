#pragma once

#include <span>
#include <vector>

#include "dynamics/rebuild_policy.hpp"
#include "kernels/kernel.hpp"

namespace forcebench {

// Velocity Verlet in double precision, on forces that stay in the kernel's storage.
//
// A step's closing half-kick and the next step's opening one use the same forces, so they are one
// kick and a step is one pass over memory. The velocities are then half a step behind the positions
// until synchronise() is called.
class VelocityVerlet {
 public:
  VelocityVerlet(System& system, Kernel& kernel, double dt);

  // Both need the kernel to hold the forces of the present positions, and throw BlowUp.
  // Moves the atoms on by a step, and tells the kernel and the policy where they are.
  void advance(RebuildPolicy& policy);
  // Brings the velocities to the time of the positions.
  void synchronise();

  long step() const { return step_; }

 private:
  double kick_and_drift(std::size_t first_atom, std::span<const Vec3> forces, double half_kicks);
  void require_finite_forces(std::size_t first_atom, std::span<const Vec3> forces) const;
  void require_short_moves(std::size_t first_atom, std::size_t count) const;

  Atoms& atoms_;
  Kernel& kernel_;
  double dt_;
  double longest_move_;
  std::vector<double> half_kick_;  // By type: the velocity that a unit force adds in half a step.
  bool one_mass_;
  long step_ = 0;
  bool synchronised_ = true;
};

}  // namespace forcebench
