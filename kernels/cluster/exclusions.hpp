#pragma once

#include <span>
#include <vector>

#include "kernels/cluster/grid.hpp"
#include "systems/core/system.hpp"

namespace forcebench::cluster {

// Turns a list's masks into pairs of masks that also mark the excluded pairs: two atoms of one
// molecule, at their nearest image.
class Exclusions {
 public:
  void find(const System& system, const Grid& grid, const ListShape& shape,
            std::span<const Vec3> shifts);

  // Amends a list that the search has just made. If `sorted`, the j-clusters that hold an exclusion
  // move up to an entry's masked steps; if not, every step becomes a masked one.
  void mark(std::span<Entry> entries, std::uint32_t* j_offsets, const std::uint64_t* search_masks,
            bool sorted, std::vector<std::uint64_t>& masks) const;

 private:
  struct Partner {
    std::uint32_t slot;
    std::uint32_t shift_offset;
  };

  void link_molecules(const Atoms& atoms);
  void mark_entry(Entry& entry, std::uint32_t* j_offsets, bool sorted,
                  std::vector<std::uint64_t>& masks) const;

  ListShape shape_;
  // The partners of each slot's atom lie from first_partner_[slot] to first_partner_[slot + 1].
  std::vector<std::uint32_t> first_partner_;
  std::vector<Partner> partners_;

  std::vector<std::uint32_t> next_in_molecule_;  // By atom; a ring.
  std::vector<std::uint32_t> slot_of_atom_;
};

}  // namespace forcebench::cluster
