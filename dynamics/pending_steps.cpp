#include "dynamics/pending_steps.hpp"

#include <utility>

#include "dynamics/atom_cache.hpp"
#include "dynamics/simulation.hpp"
#include "kernels/judge/plain_source.hpp"

namespace forcebench {
namespace {

// A skin of its own, so that a case is the same atoms, at the same cost, whatever skin is studied.
constexpr double skin_over_cutoff = 0.24;

}  // namespace

void run_pending_steps(System& system) {
  if (system.pending_steps == 0) return;
  const AtomCache cache(system);
  if (!cache.read(system.atoms)) {
    System running = system;
    running.skin = skin_over_cutoff * system.cutoff;
    running.run.rebuild_every = 0;
    Simulation(running, system.potential.as<PlainSource>().plain_kernel())
        .run(system.pending_steps, 0);
    system.atoms = std::move(running.atoms);
    system.box.wrap(system.atoms.position);
    system.atoms.sort_by_id();
    cache.write(system.atoms);
  }
  system.pending_steps = 0;
}

}  // namespace forcebench
