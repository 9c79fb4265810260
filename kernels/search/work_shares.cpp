#include "kernels/search/work_shares.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/host/first_touch.hpp"

namespace forcebench {
namespace {

// A second search costs about as much as this excess does over a list's life.
constexpr double tolerated_excess = 0.2;

}  // namespace

void WorkShares::search(std::uint32_t slot_count, const Search& search_part) {
  const std::size_t parts = thread_count();
  if (parts == 1) {
    cuts_.clear();
    return for_each_part(1, [&](std::size_t part) { search_part(part, {0, slot_count}, {}); });
  }

  const std::size_t granules = (std::size_t{slot_count} + granule - 1) / granule;
  const bool is_first = cuts_.size() != parts + 1 || cuts_.back() == 0;
  if (is_first) {
    cuts_.resize(parts + 1);
    std::iota(cuts_.begin(), cuts_.end(), 0);
  }
  const std::size_t old_end = cuts_.back();
  for (std::size_t& cut : cuts_) cut = cut * granules / old_end;
  resize_for_overwrite(work_, granules);
  search_between_cuts(slot_count, search_part);

  std::partial_sum(work_.begin(), work_.end(), work_.begin());
  const auto largest = static_cast<double>(largest_share(cuts_));
  cuts_ = even_cuts();
  if (is_first || largest > (1 + tolerated_excess) * static_cast<double>(largest_share(cuts_)))
    search_between_cuts(slot_count, search_part);
}

void WorkShares::search_between_cuts(std::uint32_t slot_count, const Search& search_part) {
  const auto slot_at = [&](std::size_t cut) {
    return static_cast<std::uint32_t>(std::min<std::size_t>(cut * granule, slot_count));
  };
  for_each_part(cuts_.size() - 1, [&](std::size_t part) {
    std::fill(work_.begin() + cuts_[part], work_.begin() + cuts_[part + 1], 0);
    search_part(part, {slot_at(cuts_[part]), slot_at(cuts_[part + 1])}, work_);
  });
}

WorkShares::Cuts WorkShares::even_cuts() const {
  const std::size_t parts = cuts_.size() - 1;
  Cuts cuts{0};
  for (std::size_t part = 1; part < parts; ++part) {
    const std::uint64_t wanted = work_before(work_.size()) * part / parts;
    const std::size_t cut = std::ranges::upper_bound(work_, wanted) - work_.begin();
    const bool next_is_nearer =
        cut < work_.size() && work_[cut] - wanted < wanted - work_before(cut);
    cuts.push_back(next_is_nearer ? cut + 1 : cut);
  }
  cuts.push_back(work_.size());
  return cuts;
}

std::uint64_t WorkShares::largest_share(const Cuts& cuts) const {
  std::uint64_t largest = 0;
  for (std::size_t part = 0; part + 1 < cuts.size(); ++part)
    largest = std::max(largest, work_before(cuts[part + 1]) - work_before(cuts[part]));
  return largest;
}

}  // namespace forcebench
