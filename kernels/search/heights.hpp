#pragma once

#include "kernels/storage/slot_range.hpp"

namespace forcebench {

// The z extents of atoms or clusters, which rise along a column but for a little disorder.
struct Heights {
  const float* low;
  const float* high;
  double disorder;  // How far an atom can lie below an earlier one of its column.

  // Cuts from a column's ends what is out of reach of a run of another, or of the same, that has
  // been raised by `shift`.
  SlotRange within_reach(const SlotRange& column, const SlotRange& run, double shift,
                         double radius) const {
    // The disorder counts once for the run and once for the column.
    const double floor = low[run.begin] + shift - radius - 2 * disorder;
    const double ceiling = high[run.end - 1] + shift + radius + 2 * disorder;
    const std::uint32_t begin = bisect(column, [&](std::uint32_t k) { return high[k] < floor; });
    return {begin, bisect({begin, column.end}, [&](std::uint32_t k) { return low[k] <= ceiling; })};
  }

 private:
  // A place where `holds` stops holding. Unlike std::partition_point, it allows several.
  static std::uint32_t bisect(SlotRange range, auto holds) {
    while (range.begin < range.end) {
      const std::uint32_t middle = range.begin + (range.end - range.begin) / 2;
      if (holds(middle))
        range.begin = middle + 1;
      else
        range.end = middle;
    }
    return range.begin;
  }
};

}  // namespace forcebench
