#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "kernels/interface/index_rows.hpp"
#include "kernels/interface/list_kind.hpp"
#include "kernels/interface/replay.hpp"
#include "kernels/interface/totals.hpp"
#include "systems/core/system.hpp"

namespace forcebench {

// A figure that a kernel adds to its benchmark row.
struct KernelCounter {
  std::string name;
  double value = 0;
};

// The arithmetic per computed pair. It gives the row its flop rates and its share of the peak.
inline constexpr const char* flops_per_pair_counter = "flops_per_pair";
// Every array that an evaluation reads or writes, once. With the flops, it gives the row its place
// on the roofline.
inline constexpr const char* working_set_counter = "working_set_bytes";

// A force kernel with its own list and its own copy of the atoms, in the layout and precision it
// likes. search() comes first; the other calls work on the atoms that it last saw.
class Kernel {
 public:
  virtual ~Kernel() = default;

  // Takes the system's positions and parameters and lists every pair within its list radius.
  // Atoms outside a periodic box are handled correctly, but wrapping them first is faster.
  virtual void search(const System& system) = 0;
  // Permutes the atoms into the kernel's storage order, so that the two transfers below stream
  // through memory. The list stays valid.
  virtual void reorder(Atoms& atoms) = 0;

  // The transfers take any run of atoms, so that an integrator can work on blocks that stay in
  // cache. Several threads may transfer runs that do not overlap.
  virtual void set_positions(std::size_t first_atom, std::span<const Vec3> positions) = 0;
  virtual void get_forces(std::size_t first_atom, std::span<Vec3> forces) const = 0;

  // One force evaluation on the ready list, clearing of the force array included.
  virtual void compute_forces() = 0;
  virtual Totals compute_forces_and_totals() = 0;

  // Starts the force array this many bytes into its memory: whole cache lines, less than a page.
  // Its stores then collide with other loads. The forces are lost.
  virtual void move_forces(std::size_t /*bytes*/) {}

  // A half list wants one of each two opposite copies in a halo, and a full list both.
  virtual ListKind list_kind() const { return ListKind::half; }

  // Lanes evaluated by one force evaluation.
  virtual std::uint64_t computed_pairs() const = 0;
  // Figures of a force evaluation on the ready list. Called once, outside the timed loop.
  virtual std::vector<KernelCounter> counters() const { return {}; }
  // The ready list, for a trace. Of width 0 if the kernel cannot tell.
  virtual IndexRows index_rows() const { return {}; }

  // For `forcebench export`. Of no atoms if the kernel cannot tell.
  virtual ForcePlaces force_places() const { return {}; }
  // In a kernel with two passes, a call that does all the work between them.
  virtual LoopCall between_passes() { return {}; }
};

}  // namespace forcebench
