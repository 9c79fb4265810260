#include "kernels/storage/slot_layout.hpp"

#include <algorithm>

#include "kernels/host/threads.hpp"

namespace forcebench {

void SlotSet::merge() {
  std::ranges::sort(ranges_, {}, &SlotRange::begin);
  std::size_t kept = 0;
  for (const SlotRange& range : ranges_) {
    if (kept > 0 && range.begin <= ranges_[kept - 1].end)
      ranges_[kept - 1].end = std::max(ranges_[kept - 1].end, range.end);
    else
      ranges_[kept++] = range;
  }
  ranges_.resize(kept);
}

std::span<const GhostLink> links_of_part(std::span<const GhostLink> links, std::size_t part,
                                         std::size_t parts) {
  const auto next_owner = [&](std::size_t k) {
    while (k > 0 && k < links.size() && links[k].owner_slot == links[k - 1].owner_slot) ++k;
    return links.begin() + k;
  };
  const Share share = share_of(links.size(), part, parts);
  return {next_owner(share.begin), next_owner(share.end)};
}

}  // namespace forcebench
