#include "dynamics/pending_steps.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "dynamics/simulation.hpp"

namespace forcebench {
namespace {

// A skin of its own, so that a case is the same atoms, at the same cost, whatever skin is studied.
constexpr double skin_over_cutoff = 0.16;

void sort_by_id(Atoms& atoms) {
  std::vector<std::uint32_t> order(atoms.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::uint32_t a, std::uint32_t b) { return atoms.id[a] < atoms.id[b]; });
  atoms.permute(order);
}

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
  sort_by_id(system.atoms);
}

}  // namespace forcebench
