#pragma once

#include <span>
#include <vector>

#include "kernels/cluster/grid.hpp"
#include "systems/core/system.hpp"

namespace forcebench::cluster {

// Turns a list's masks into pairs of masks that also mark the excluded pairs: two atoms of one
// rigid molecule, or two bonded partners, at their nearest image.
class Exclusions {
 public:
  struct Partner {
    std::uint32_t slot;
    std::uint32_t shift_offset;
    std::uint32_t bonds_apart;  // 0 in a rigid molecule.
  };
  // Two bonded partners that a half list holds.
  struct BondedPair {
    std::uint32_t i, j;  // The atoms.
    std::uint32_t i_offset, j_offset, shift_offset, bonds_apart;
  };
  // Those of the atom in slot first_slot + k lie from first[k] to first[k + 1].
  struct Partners {
    std::uint32_t first_slot = 0;
    std::vector<std::uint32_t> first;
    std::vector<Partner> all;
    std::vector<BondedPair> listed;  // From mark().
  };

  // Comes first. Several threads may then call the other two, each for its part of the list.
  void link_atoms(const System& system, const Grid& grid, const ListShape& shape);
  void find_partners(const System& system, const Grid& grid, std::span<const Vec3> shifts,
                     const SlotRange& slots, Partners& partners) const;

  // Amends a list that the search has just made. If `sorted`, the j-clusters that hold an exclusion
  // move up to an entry's masked steps; if not, every step becomes a masked one.
  void mark(Partners& partners, std::span<Entry> entries, std::uint32_t* j_offsets,
            const std::uint64_t* search_masks, bool sorted,
            std::vector<std::uint64_t>& masks) const;

 private:
  // A rigid molecule's atoms form a chain, in the order in which the threads happened to come.
  struct Link {
    std::uint32_t atom;
    std::uint32_t next_slot;
  };

  void mark_entry(Partners& partners, Entry& entry, std::uint32_t* j_offsets, bool sorted,
                  std::vector<std::uint64_t>& masks) const;

  ListShape shape_;
  AlignedVector<std::uint32_t> first_slot_;  // By molecule, or by site.
  AlignedVector<Link> links_;                // By slot.
};

}  // namespace forcebench::cluster
