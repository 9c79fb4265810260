#pragma once

#include <cstdint>
#include <numeric>
#include <span>

#include "kernels/host/first_touch.hpp"

namespace forcebench {

// A stable sort on all threads, so its result is the same with any number of them.
template <class Key>
class RadixSort {
 public:
  struct Item {
    Key key;
    std::uint32_t index;
  };

  // Sorts the indices below `count` by key_of(index), which has at most so many bits.
  std::span<const Item> sort(std::size_t count, int bits, const auto& key_of) {
    resize_for_overwrite(items_, count);
    resize_for_overwrite(spare_, count);
    const int passes = std::max(1, (bits + most_digit_bits - 1) / most_digit_bits);
    const int digit_bits = (bits + passes - 1) / passes;
    digits_ = std::size_t{1} << digit_bits;
    parts_ = thread_count();
    resize_for_overwrite(places_, parts_ * digits_);

    count_digits(0, [key_of, items = items_.data()](std::size_t k) {
      const auto index = static_cast<std::uint32_t>(k);
      return items[k] = {static_cast<Key>(key_of(index)), index};
    });
    for (int pass = 0; pass < passes; ++pass) {
      const int shift = pass * digit_bits;
      if (pass > 0)
        count_digits(shift, [items = items_.data()](std::size_t k) { return items[k]; });
      turn_counts_into_places();
      deal_out(shift);
    }
    return items_;
  }

 private:
  static constexpr int most_digit_bits = 12;

  void count_digits(int shift, const auto& item_at) {
    for_each_part(parts_, [&](std::size_t part) {
      // Copies, which the stores cannot change.
      const auto item_of = item_at;
      const int low_bits = shift;
      const std::size_t mask = digits_ - 1;
      std::uint32_t* const counts = places_.data() + part * digits_;
      std::fill_n(counts, digits_, 0);
      const Share share = share_of(items_.size(), part, parts_);
      for (std::size_t k = share.begin; k < share.end; ++k)
        ++counts[item_of(k).key >> low_bits & mask];
    });
  }

  void turn_counts_into_places() {
    first_of_digit_.assign(digits_, 0);
    for_each_share(digits_, [&](std::size_t begin, std::size_t end) {
      for (std::size_t part = 0; part < parts_; ++part) {
        std::uint32_t* const counts = places_.data() + part * digits_;
        for (std::size_t digit = begin; digit < end; ++digit) {
          const std::uint32_t count = counts[digit];
          counts[digit] = first_of_digit_[digit];
          first_of_digit_[digit] += count;
        }
      }
    });
    std::exclusive_scan(first_of_digit_.begin(), first_of_digit_.end(), first_of_digit_.begin(),
                        0U);
  }

  void deal_out(int shift) {
    for_each_part(parts_, [&](std::size_t part) {
      const int low_bits = shift;
      const std::size_t mask = digits_ - 1;
      std::uint32_t* const next = places_.data() + part * digits_;
      for (std::size_t digit = 0; digit <= mask; ++digit) next[digit] += first_of_digit_[digit];
      Item* const to = spare_.data();
      const Share share = share_of(items_.size(), part, parts_);
      for (const Item item : std::span(items_).subspan(share.begin, share.end - share.begin))
        to[next[item.key >> low_bits & mask]++] = item;
    });
    items_.swap(spare_);
  }

  std::size_t digits_ = 1;
  std::size_t parts_ = 1;
  AlignedVector<Item> items_, spare_;
  // By part and digit: first a count, then how many of the digit the earlier parts have.
  AlignedVector<std::uint32_t> places_;
  std::vector<std::uint32_t> first_of_digit_;
};

}  // namespace forcebench
