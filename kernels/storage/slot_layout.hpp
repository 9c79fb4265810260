#pragma once

#include <span>
#include <vector>

#include "kernels/storage/slot_range.hpp"
#include "systems/core/vec3.hpp"

namespace forcebench {

class SlotSet {
 public:
  void clear() { ranges_.clear(); }
  void add(const SlotRange& range) { ranges_.push_back(range); }
  // Sorts the ranges, and joins those that touch.
  void merge();
  std::span<const SlotRange> ranges() const { return ranges_; }

 private:
  std::vector<SlotRange> ranges_;
};

// A periodic image with a slot of its own.
struct Ghost {
  std::uint32_t owner_slot;
  std::uint32_t shift;  // Among the list's shifts.
};

struct GhostLink {
  std::uint32_t owner_slot;
  std::uint32_t ghost_slot;
};

// Of links by rising owner, an equal share that has all of its owners' links.
std::span<const GhostLink> links_of_part(std::span<const GhostLink> links, std::size_t part,
                                         std::size_t parts);

// Where a list expects the atoms. It lasts until the list is built again.
struct SlotLayout {
  Vec3 centre;  // Stored coordinates are relative to this point.
  std::span<const std::uint32_t> order;
  std::vector<SlotRange> occupied;  // The slots of the atoms in that order.
  std::span<const Ghost> ghosts;    // In the slots that follow.
  std::span<const GhostLink> ghosts_by_owner{};
  std::span<const Vec3> shifts;
  std::size_t slot_count = 0;

  // Of one thread's part of the list. Not used where there is only one.
  struct Part {
    SlotRange own;           // Its i-atoms.
    const SlotSet* reached;  // All that it can name.
  };
  std::vector<Part> parts{};
};

// How the values of slots lie in an array.
struct ArrayShape {
  std::uint32_t stride = 1;        // Values per slot.
  std::uint32_t cluster_size = 1;  // A power of two. A cluster has all its x, then all its y...
  std::size_t plane = 1;           // From an atom's x to its y.
  bool separate_planes = false;    // All x, then all y, then all z; the stride is 1.
  bool holds_forces = false;       // In the second half of each slot.

  std::uint32_t offset_of(std::uint32_t slot) const {
    return stride * (slot & ~(cluster_size - 1)) + (slot & (cluster_size - 1));
  }
  std::size_t values_for(std::size_t slots) const {
    return separate_planes ? 3 * plane : slots * stride;
  }
};

}  // namespace forcebench
