#include "kernels/storage/slot_layout.hpp"

#include <algorithm>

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

}  // namespace forcebench
