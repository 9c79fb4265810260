#include "dynamics/pending_steps.hpp"

#include <utility>

#include "dynamics/simulation.hpp"

namespace forcebench {
namespace {

// A skin of its own, so that a case is the same atoms, at the same cost, whatever skin is studied.
constexpr double skin_over_cutoff = 0.16;

}  // namespace

void run_pending_steps(System& system) {
  if (system.pending_steps == 0) return;
  System running = system;
  running.skin = skin_over_cutoff * system.cutoff;
  running.run.rebuild_every = 0;
  Simulation(running, default_kernel(running, Precision::f64)).run(system.pending_steps, 0);

  system.atoms = std::move(running.atoms);
  system.pending_steps = 0;
  system.box.wrap(system.atoms.position);
  system.atoms.sort_by_id();
}

}  // namespace forcebench
