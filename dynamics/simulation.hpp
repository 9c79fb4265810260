#pragma once

#include <functional>
#include <vector>

#include "dynamics/integrator.hpp"
#include "dynamics/rebuild_policy.hpp"
#include "dynamics/thermo.hpp"
#include "kernels/interface/kernel_info.hpp"

namespace forcebench {

// Wall time. `total` is the whole step loop, observers included; the others are parts of it.
struct Seconds {
  double total = 0;
  double force = 0;
  double search = 0;     // With wrapping and reordering.
  double integrate = 0;  // With the transfers to and from the kernel.
  double serial = 0;     // Outside parallel regions, in any of the parts.
};

struct RunResult {
  std::vector<Thermo> thermo;
  Seconds seconds;
  long rebuilds = 0;  // Searches inside the step loop.
};

// Any of the functions may be empty.
struct RunObserver {
  std::function<void(const Thermo&)> on_thermo{};
  std::function<void(long step)> on_step{};
  // At the first and last step and every multiple of `frame_every` (unless 0), with the velocities
  // at the time of the positions.
  std::function<void(long step)> on_frame{};
  long frame_every = 0;
};

// Constant-energy dynamics of a system under one kernel, with the time step and rebuild interval of
// `system.run`. The system must outlive it; its atoms are kept in the kernel's order.
class Simulation {
 public:
  // Makes the kernel and its first list.
  Simulation(System& system, const KernelInfo& info);

  // Ends constant energy: scales the velocities to the temperature every so many steps.
  void hold_temperature(double temperature, long every) {
    held_temperature_ = temperature;
    thermostat_every_ = every;
  }

  // Runs `steps` more steps, with thermodynamics at the first, the last and every multiple of
  // `thermo_every` (unless 0). Molecules are first made rigid, unless `steps` is 0. Throws BlowUp.
  RunResult run(long steps, long thermo_every, const RunObserver& observer = {});

  // Evaluates the present forces with the form of the kernel that its name says.
  std::vector<Vec3> forces();

  Kernel& kernel() { return *kernel_; }
  // How many lists it has built, the first included.
  long list_count() const { return list_count_; }

 private:
  void rebuild();
  Totals evaluate(bool with_totals);

  System& system_;
  bool always_totals_;
  std::unique_ptr<Kernel> kernel_;
  RebuildPolicy policy_;
  VelocityVerlet integrator_;
  long list_count_ = 0;
  double held_temperature_ = 0;
  long thermostat_every_ = 0;
};

}  // namespace forcebench
