#pragma once

#include "kernels/aligned_vector.hpp"
#include "kernels/cluster/pair_list.hpp"

namespace forcebench::cluster {

// The short-lived half of a dual list: the outer list's tiles that have a pair within the cutoff
// plus a small buffer. It holds every interacting pair of the outer list until an atom has moved
// half that buffer.
class InnerList {
 public:
  // Forgets the list.
  void follow(const PairList& outer, const System& system) {
    buffer_ = share_of_skin * system.skin;
    radius_ = with_rounding_margin(system.cutoff + buffer_, outer.grid().bounds());
    empty_offset_ = outer.empty_offset();
    entries_.resize(outer.view().entry_count);
    j_offsets_.resize(outer.listed_clusters());
    stale_ = true;
  }

  // Takes the square of how far an atom is from where prune() saw it.
  void note_move(double squared) { stale_ = stale_ || 4 * squared > buffer_ * buffer_; }
  bool stale() const { return stale_; }

  void prune(PruneLoop loop, const ForceView& outer) {
    const ListCursor end =
        loop(outer, radius_, empty_offset_, {entries_.data(), j_offsets_.data(), nullptr});
    entry_count_ = end.entries - entries_.data();
    stale_ = false;
  }

  // Every masked step is kept, so the outer list's masks serve.
  ForceView narrowed(ForceView outer) const {
    outer.entries = entries_.data();
    outer.entry_count = entry_count_;
    outer.j_offsets = j_offsets_.data();
    return outer;
  }

 private:
  static constexpr double share_of_skin = 1.0 / 3;

  double buffer_ = 0;
  double radius_ = 0;
  std::uint32_t empty_offset_ = 0;
  bool stale_ = true;
  AlignedVector<Entry> entries_;
  AlignedVector<std::uint32_t> j_offsets_;
  std::size_t entry_count_ = 0;
};

}  // namespace forcebench::cluster
