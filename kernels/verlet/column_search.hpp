#pragma once

// The vector part of the neighbour search. Columns are sorted in z, so an atom's candidates in each
// are one run of slots, which moves up as the search climbs the home column. A candidate takes a
// lane.

#include "kernels/simd/simd.hpp"
#include "kernels/verlet/views.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
class RowSearcher {
 public:
  RowSearcher(const verlet::ListShape& shape, const verlet::SearchJob& job)
      : shape_(shape), job_(job), radius_squared_(S::broadcast(job.radius * job.radius)) {
    for (std::uint32_t lane = 0; lane < width; ++lane) lane_offsets_[lane] = lane * shape.stride;
  }

  void run(verlet::ListPart& part, verlet::OffsetBuffer& buffer) {
    std::size_t longest_row = job_.home.end - job_.home.begin + widest_vector;
    for (std::size_t c = 0; c < job_.column_count; ++c)
      longest_row += job_.columns[c].end - job_.columns[c].begin;

    verlet::SlotRange below{job_.home.begin, job_.home.begin};
    for (std::uint32_t i = job_.home.begin; i < job_.home.end; ++i) {
      if (buffer.size + longest_row > buffer.capacity) make_room(part, buffer, longest_row);
      std::uint32_t* const row = buffer.data + buffer.size;
      aim_at(i);
      below.end = i;
      verlet::SlotRange above{i + 1, job_.home.end};
      std::uint32_t* end = scan(above, shape_.kind == ListKind::full ? scan(below, row) : row);
      for (std::size_t c = 0; c < job_.column_count; ++c) end = scan(job_.columns[c], end);
      for (std::uint32_t k = 0; k < widest_vector; ++k) end[k] = job_.dummy_slot * shape_.stride;

      const auto length = static_cast<std::uint32_t>(end - row);
      job_.row_begin[i] = buffer.size;
      job_.row_length[i] = length;
      buffer.size += (length + shape_.pad_to - 1) & ~(shape_.pad_to - 1);
    }
  }

 private:
  using Reg = typename S::Reg;
  static constexpr std::uint32_t width = S::width;

  void aim_at(std::uint32_t i) {
    for (int k = 0; k < 3; ++k) centre_[k] = S::broadcast(job_.position[k][i]);
    floor_ = S::broadcast(job_.position[2][i] - job_.radius - job_.z_disorder);
    ceiling_ = job_.position[2][i] + job_.radius + job_.z_disorder;
  }

  // Appends the column's atoms that are in range, and returns the row's new end.
  std::uint32_t* scan(verlet::SlotRange& column, std::uint32_t* row_end) const {
    const float* const z = job_.position[2];
    const std::uint32_t end = column.end;
    std::uint32_t begin = column.begin;
    for (std::uint32_t j = begin; j < end && z[j] <= ceiling_; j += width) {
      const std::uint32_t present = (1U << (end - j < width ? end - j : width)) - 1;
      const Reg dx = centre_[0] - S::load(job_.position[0] + j);
      const Reg dy = centre_[1] - S::load(job_.position[1] + j);
      const Reg dz = centre_[2] - S::load(z + j);
      const auto near = S::less(S::fma(dz, dz, S::fma(dy, dy, dx * dx)), radius_squared_);
      // What is below this atom is below all later ones too.
      if (j == begin) begin += __builtin_ctz(~(S::bits(S::less(S::load(z + j), floor_)) & present));

      std::uint32_t offsets[width];
      for (std::uint32_t lane = 0; lane < width; ++lane)
        offsets[lane] = j * shape_.stride + lane_offsets_[lane];
      row_end += S::compress(row_end, offsets, S::bits(near) & present);
    }
    column.begin = begin;
    return row_end;
  }

  const verlet::ListShape shape_;
  const verlet::SearchJob job_;
  const Reg radius_squared_;
  std::uint32_t lane_offsets_[width];

  // The current atom.
  Reg centre_[3]{};
  Reg floor_{};
  float ceiling_ = 0;
};

}  // namespace forcebench::FORCEBENCH_ISA
