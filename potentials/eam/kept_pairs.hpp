#pragma once

#include <algorithm>

#include "kernels/host/aligned_vector.hpp"
#include "potentials/eam/views.hpp"

namespace forcebench::eam {

// The memory of `reuse` and `batch`, for one thread's rows.
template <class Real>
class KeptPairs {
 public:
  void make_room(const verlet::ListView& list, std::size_t slopes_per_pair) {
    // Whole cache lines, with room to read a vector from the last pair on.
    slope_plane_ = (list.pair_count / widest_vector + 2) * widest_vector;
    refit(lengths_, list.atom_count);
    refit(offsets_, slope_plane_);
    refit(slopes_, slope_plane_ * slopes_per_pair);
  }

  void make_batch_room(const verlet::ListView& list, std::size_t width) {
    std::size_t longest = 0;
    for (std::size_t row = 0; row < list.atom_count; row += batch_rows(sizeof(Real))) {
      const std::size_t next = row + batch_rows(sizeof(Real));
      const std::size_t end = next < list.atom_count ? list.row_begin[next] : list.pair_count;
      longest = std::max(longest, end - list.row_begin[row]);
    }
    batch_length_ = longest + 2 * batch_overrun;
    refit(i_offsets_, batch_length_ / width);
    refit(marks_, batch_length_ / width);
    refit(radii_, batch_length_ * sizeof(Real) / sizeof(std::uint32_t));
    refit(table_rows_, batch_length_);
    refit(densities_, 2 * batch_length_);
  }

  void lend_to(ForceView& view) {
    view.kept_lengths = lengths_.data();
    view.kept_offsets = offsets_.data();
    view.kept_slopes = slopes_.data();
    view.slope_plane = slope_plane_;
    view.batch = {.length = batch_length_,
                  .i_offsets = i_offsets_.data(),
                  .marks = marks_.data(),
                  .radii = radii_.data(),
                  .table_rows = table_rows_.data(),
                  .densities = densities_.data()};
  }

 private:
  // Drops the values, and leaves room to grow, since new pages cost more than an evaluation.
  static void refit(auto& array, std::size_t size) {
    array.clear();
    if (size > array.capacity()) array.reserve(size + size / 8);
    array.resize(size);
  }

  AlignedVector<std::uint32_t> lengths_, offsets_, i_offsets_, marks_, radii_, table_rows_;
  AlignedVector<Real> slopes_, densities_;
  std::size_t slope_plane_ = 0, batch_length_ = 0;
};

}  // namespace forcebench::eam
