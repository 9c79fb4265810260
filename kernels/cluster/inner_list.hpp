#pragma once

#include <atomic>

#include "kernels/cluster/pair_list.hpp"
#include "kernels/host/aligned_vector.hpp"
#include "kernels/host/threads.hpp"

namespace forcebench::cluster {

// The short-lived half of a dual list: the outer list's tiles that have a pair within the cutoff
// plus a small buffer. It lasts as many steps as the run says, or else until an atom has moved half
// that buffer: so long it holds every interacting pair of the outer list.
class InnerList {
 public:
  // Forgets the list.
  void follow(const PairList& outer, const System& system) {
    lifetime_ = system.run.prune_every;
    buffer_ = watches_moves() ? share_of_skin * system.skin : system.run.inner_skin;
    radius_ = with_rounding_margin(system.cutoff + buffer_, outer.grid().bounds());
    empty_offset_ = outer.empty_offset();
    parts_.resize(outer.part_count());
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      parts_[part].entries.resize(outer.view(part).entry_count);
      parts_[part].j_offsets.resize(outer.listed_clusters(part) + widest_vector);
    }
    stale_ = true;
  }

  bool watches_moves() const { return lifetime_ == 0; }
  // Takes the square of how far an atom is from where prune() saw it, if moves are watched.
  void note_move(double squared) {
    // Threads that only read a flag share its cache line.
    if (!moved_.load(std::memory_order_relaxed)) moved_ = true;
    if (4 * squared > buffer_ * buffer_) stale_ = true;
  }
  // Call before each evaluation. One with new positions is a step.
  bool is_due() {
    if (moved_.exchange(false) && ++age_ == lifetime_) stale_ = true;
    return stale_;
  }

  // `outer_of` gives a part of the outer list, with its atoms.
  void prune(PruneLoop loop, auto outer_of) {
    for_each_part(parts_.size(), [&](std::size_t index) {
      Part& part = parts_[index];
      const ListCursor end = loop(outer_of(index), radius_, empty_offset_,
                                  {part.entries.data(), part.j_offsets.data(), nullptr});
      part.entry_count = end.entries - part.entries.data();
    });
    stale_ = moved_ = false;
    age_ = 0;
  }

  // Every masked step is kept, so the outer list's masks serve.
  ForceView narrowed(ForceView outer, std::size_t part) const {
    outer.entries = parts_[part].entries.data();
    outer.entry_count = parts_[part].entry_count;
    outer.j_offsets = parts_[part].j_offsets.data();
    return outer;
  }

 private:
  static constexpr double share_of_skin = 1.0 / 3;

  struct Part {
    AlignedVector<Entry> entries;
    AlignedVector<std::uint32_t> j_offsets;
    std::size_t entry_count = 0;
  };

  double buffer_ = 0;
  double radius_ = 0;
  std::uint32_t empty_offset_ = 0;
  long lifetime_ = 0, age_ = 0;  // In steps.
  std::atomic<bool> stale_ = true, moved_ = false;
  std::vector<Part> parts_;
};

}  // namespace forcebench::cluster
