#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/host/aligned_vector.hpp"
#include "kernels/storage/slot_range.hpp"

namespace forcebench {

// Cuts the slots into a run for each thread, so that the runs' lists are equally long. Equal
// numbers of atoms would not do: a half list gives the atoms at one face of a box twice the pairs,
// and vapour has none. Each search counts the work, which sets the cuts of the next. One that turns
// out uneven is done again.
class WorkShares {
 public:
  // Runs start at multiples of this, so they hold whole clusters and tiles.
  static constexpr std::uint32_t granule = widest_vector;

  // Builds a part's list, and adds the work of each slot to work[slot / granule], unless that is
  // empty.
  using Search =
      std::function<void(std::size_t part, const SlotRange& slots, std::span<std::uint64_t> work)>;

  void search(std::uint32_t slot_count, const Search& search_part);

 private:
  using Cuts = std::vector<std::size_t>;  // In granules, with both ends.

  void search_between_cuts(std::uint32_t slot_count, const Search& search_part);
  std::uint64_t work_before(std::size_t cut) const { return cut > 0 ? work_[cut - 1] : 0; }
  Cuts even_cuts() const;
  std::uint64_t largest_share(const Cuts& cuts) const;

  Cuts cuts_;
  AlignedVector<std::uint64_t> work_;  // By granule; after a search, summed from the first on.
};

}  // namespace forcebench
