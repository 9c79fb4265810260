#pragma once

// The vector part of the pair search. It climbs a column one vector of i-atoms at a time:
//
//   candidates = the j-clusters whose bounding box is in range of the i-atoms' (a cluster per lane)
//   reached_by[c] = the i-atoms in range of some atom of candidate c        (an i-atom per lane)
//   for each tile's m i-atoms: list the candidates that one of them reaches (a candidate per lane)

#include "kernels/cluster/views.hpp"
#include "kernels/simd/simd.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
class ColumnSearcher {
 public:
  ColumnSearcher(const cluster::GridView& grid, const cluster::ListShape& shape,
                 const cluster::SearchJob& job)
      : grid_(grid),
        shape_(shape),
        job_(job),
        radius_squared_(S::broadcast(job.radius * job.radius)) {}

  void run(cluster::ListPart& part) {
    const std::uint32_t end_slot = job_.first_slot + job_.atom_count;
    for (first_slot_ = job_.first_slot; first_slot_ < end_slot; first_slot_ += width) {
      atom_count_ = end_slot - first_slot_ < width ? end_slot - first_slot_ : width;
      if (!bound_atoms()) continue;
      find_candidates();
      if (shape_.boxes_only)
        test_candidate_boxes();
      else
        test_candidates();
      if (job_.shift_index == 0) drop_own_block();
      cluster::ListCursor cursor =
          open_for_append(part, width, candidate_count_ + shape_.m + shape_.clusters_per_step);
      for (std::uint32_t row = 0; row < atom_count_; row += shape_.m) append_entry(row, cursor);
      close_after_append(part, cursor);
    }
  }

 private:
  using Reg = typename S::Reg;
  using One = Scalar<float>;
  static constexpr std::uint32_t width = S::width;
  static_assert(width < 32);

  static std::uint32_t lanes_below(std::int64_t count) {
    return (1U << (count < 0 ? 0 : (count < width ? count : width))) - 1;
  }
  // Slots are padded to, and own-tile masks apply within, blocks of this size: a power of two.
  std::uint32_t block_size() const { return shape_.m > shape_.n ? shape_.m : shape_.n; }

  // False if the shifted i-atoms are out of reach of all others.
  bool bound_atoms() {
    const int log_n = __builtin_ctz(shape_.n);
    const std::uint32_t last = (first_slot_ + atom_count_ - 1) >> log_n;
    for (int k = 2; k >= 0; --k) {
      float low = grid_.low[k][last];
      float high = grid_.high[k][last];
      for (std::uint32_t c = first_slot_ >> log_n; c < last; ++c) {
        low = One::min(low, grid_.low[k][c]);
        high = One::max(high, grid_.high[k][c]);
      }
      low_[k] = low + job_.shift[k];
      high_[k] = high + job_.shift[k];
      if (low_[k] - job_.radius > grid_.bounds_high[k] ||
          high_[k] + job_.radius < grid_.bounds_low[k])
        return false;
    }
    return true;
  }

  // Along one axis, given how far each of two intervals starts above the other's end.
  static void add_squared_gap(Reg& sum, const Reg& above, const Reg& below) {
    const Reg gap = S::max(S::max(above, below), S::broadcast(0));
    sum = S::fma(gap, gap, sum);
  }

  void find_candidates() {
    const float z_reach = job_.radius + grid_.z_disorder;
    const Reg floor = S::broadcast(low_[2] - z_reach);
    const float ceiling = high_[2] + z_reach;
    // A half list has no use for the blocks before these i-atoms.
    if (job_.shift_index == 0 && shape_.kind == ListKind::half)
      job_.columns[0].begin = first_slot_ >> __builtin_ctz(shape_.n);

    std::uint32_t count = 0;
    for (std::size_t column = 0; column < job_.column_count; ++column) {
      const cluster::ClusterRange range = job_.columns[column];
      for (std::uint32_t c = range.begin; c < range.end; c += width) {
        const std::uint32_t present = lanes_below(range.end - c);
        Reg distance_squared = S::broadcast(0);
        for (int k = 0; k < 3; ++k) {
          add_squared_gap(distance_squared, S::load(grid_.low[k] + c) - S::broadcast(high_[k]),
                          S::broadcast(low_[k]) - S::load(grid_.high[k] + c));
        }
        // Stored one by one, these would stall the load of their vector.
        std::uint32_t clusters[width];
#pragma omp simd
        for (std::uint32_t lane = 0; lane < width; ++lane) clusters[lane] = c + lane;
        count += S::compress(job_.candidates + count, clusters,
                             S::bits(S::less(distance_squared, radius_squared_)) & present);

        // What is below these i-atoms is below all later ones too.
        if (c == job_.columns[column].begin)
          job_.columns[column].begin +=
              __builtin_ctz(~(S::bits(S::less(S::load(grid_.high[2] + c), floor)) & present));
        if (grid_.low[2][c + width - 1] > ceiling) break;
      }
      if (column == 0) own_column_candidates_ = count;
    }
    candidate_count_ = count;
  }

  template <int N>
  void test_candidates_of_size() {
    Reg i[3];
    for (int k = 0; k < 3; ++k)
      i[k] = S::load(grid_.position[k] + first_slot_) + S::broadcast(job_.shift[k]);
    const float* const j[3] = {grid_.position[0], grid_.position[1], grid_.position[2]};
    const std::uint32_t present = lanes_below(atom_count_);
    const std::uint32_t count = candidate_count_;
    const std::uint32_t stride = shape_.stride;
    for (std::uint32_t c = 0; c < count; ++c) {
      const std::size_t first = std::size_t{job_.candidates[c]} * N;
      Reg nearest = radius_squared_;
      for (std::size_t slot = first; slot < first + N; ++slot) {
        const Reg dx = i[0] - S::broadcast(j[0][slot]);
        const Reg dy = i[1] - S::broadcast(j[1][slot]);
        const Reg dz = i[2] - S::broadcast(j[2][slot]);
        nearest = S::min(nearest, S::fma(dz, dz, S::fma(dy, dy, dx * dx)));
      }
      job_.reached_by[c] = S::bits(S::less(nearest, radius_squared_)) & present;
      job_.candidates[c] = stride * first;
    }
    for (std::uint32_t lane = 0; lane < width; ++lane) job_.reached_by[count + lane] = 0;
  }

  // From here on the candidates are offsets, not cluster numbers.
  template <int N = 1>
  void test_candidates() {
    if (shape_.n == N) return test_candidates_of_size<N>();
    if constexpr (N < width) test_candidates<2 * N>();
  }

  // In place of test_candidates(): each lane holds the bounding box of its atom's tile.
  void test_candidate_boxes() {
    Reg low[3], high[3];
    for (int k = 0; k < 3; ++k) {
      const float* const position = grid_.position[k] + first_slot_;
      float lows[width], highs[width];
      for (std::uint32_t lane = 0; lane < width; ++lane) {
        lows[lane] = highs[lane] = position[lane];
        for (int row = 1; row < shape_.m; ++row) {
          if ((lane ^ row) >= atom_count_) continue;
          lows[lane] = One::min(lows[lane], position[lane ^ row]);
          highs[lane] = One::max(highs[lane], position[lane ^ row]);
        }
      }
      low[k] = S::load(lows) + S::broadcast(job_.shift[k]);
      high[k] = S::load(highs) + S::broadcast(job_.shift[k]);
    }
    const std::uint32_t present = lanes_below(atom_count_);
    const std::uint32_t count = candidate_count_;
    const std::uint32_t cluster_stride = shape_.stride * shape_.n;
    for (std::uint32_t c = 0; c < count; ++c) {
      const std::uint32_t j = job_.candidates[c];
      Reg distance_squared = S::broadcast(0);
      for (int k = 0; k < 3; ++k) {
        add_squared_gap(distance_squared, S::broadcast(grid_.low[k][j]) - high[k],
                        low[k] - S::broadcast(grid_.high[k][j]));
      }
      job_.reached_by[c] = S::bits(S::less(distance_squared, radius_squared_)) & present;
      job_.candidates[c] = cluster_stride * j;
    }
    for (std::uint32_t lane = 0; lane < width; ++lane) job_.reached_by[count + lane] = 0;
  }

  // append_entry() lists an atom's own block itself, and a half list leaves out the blocks before
  // it.
  void drop_own_block() {
    const std::uint32_t block = block_size();
    for (std::uint32_t c = 0; c < own_column_candidates_; ++c) {
      const std::int64_t first_lane =
          std::int64_t{slot_of_offset(job_.candidates[c], shape_) & ~(block - 1)} - first_slot_;
      const std::uint32_t after =
          shape_.kind == ListKind::full ? ~lanes_below(first_lane + block) : 0;
      job_.reached_by[c] &= lanes_below(first_lane) | after;
    }
  }

  // The mask of one step, whose j-atoms start at `j_slot`. Those past the own block all interact.
  std::uint64_t own_block_mask(std::uint32_t i_slot, std::uint32_t j_slot) const {
    const int lanes = shape_.n * shape_.clusters_per_step;
    std::uint64_t mask = 0;
    for (int i = 0; i < shape_.m; ++i) {
      const std::int64_t self = std::int64_t{i_slot} + i - j_slot;
      const std::uint32_t before = shape_.kind == ListKind::full ? lanes_below(self) : 0;
      mask |= std::uint64_t{(before | ~lanes_below(self + 1)) & lanes_below(lanes)} << (i * lanes);
    }
    return mask;
  }

  void append_entry(std::uint32_t row, cluster::ListCursor& cursor) const {
    const std::uint32_t i_slot = first_slot_ + row;
    const std::uint32_t per_step = shape_.clusters_per_step;
    std::uint32_t* j = cursor.j_offsets;
    std::uint32_t masked_steps = 0;
    if (job_.shift_index == 0) {
      const std::uint32_t block = block_size();
      const std::uint32_t begin = i_slot & ~(block - 1);
      const bool has_partner =
          shape_.kind == ListKind::half ? i_slot + 1 < begin + block : block > 1;
      for (std::uint32_t j_slot = begin; has_partner && j_slot < begin + block;
           j_slot += shape_.n) {
        if (((j - cursor.j_offsets) & (per_step - 1)) == 0)
          cursor.masks[masked_steps++] = own_block_mask(i_slot, j_slot);
        *j++ = shape_.stride * j_slot;
      }
    }
    const std::uint32_t probe = lanes_below(shape_.m) << row;
    const std::uint32_t count = candidate_count_;
    for (std::uint32_t c = 0; c < count; c += width) {
      j += S::compress(j, job_.candidates + c, S::bits_matching(job_.reached_by + c, probe));
    }
    const std::uint32_t empty = shape_.stride * shape_.n * grid_.empty_cluster;
    for (std::uint32_t spare = 1; spare < per_step; ++spare) j[spare - 1] = empty;
    const std::uint32_t steps = (j - cursor.j_offsets + per_step - 1) >> __builtin_ctz(per_step);

    *cursor.entries = {cluster::offset_of_slot(i_slot, shape_), 3 * job_.shift_index, masked_steps,
                       steps - masked_steps};
    cursor.entries += steps > 0 ? 1 : 0;
    cursor.j_offsets += steps * per_step;
    cursor.masks += masked_steps;
  }

  const cluster::GridView grid_;
  const cluster::ListShape shape_;
  const cluster::SearchJob job_;
  const Reg radius_squared_;

  // The current i-atoms and their candidates.
  std::uint32_t first_slot_ = 0;
  std::uint32_t atom_count_ = 0;
  float low_[3] = {};
  float high_[3] = {};
  std::uint32_t candidate_count_ = 0;
  std::uint32_t own_column_candidates_ = 0;
};

}  // namespace forcebench::FORCEBENCH_ISA
