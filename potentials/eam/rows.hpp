#pragma once

// The two kinds of list as the EAM passes see them: rows of one i-atom against vectors of j-atoms.
// `j` points into the list.

#include "kernels/simd/accumulate.hpp"
#include "kernels/verlet/row_filter.hpp"
#include "potentials/eam/views.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class Real>
struct EamRow {
  std::uint32_t offset;
  Real position[3];
  const std::uint32_t* j;
  const std::uint32_t* end;
  std::uint32_t first_lanes;  // Those of the first vector that count.
};

template <class S, class Accumulator>
class EamVerletRows {
 public:
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int plane = 1;
  static constexpr int step = S::width;
  static constexpr bool masked = false;

  explicit EamVerletRows(const eam::ForceView& view)
      : list_(view.rows), positions_(static_cast<const Real*>(view.positions)) {}

  std::size_t size() const { return list_.atom_count; }
  EamRow<Real> next(std::size_t row) const {
    const auto offset = static_cast<std::uint32_t>(4 * (list_.first_atom + row));
    const Real* const i = positions_ + offset;
    const std::uint32_t* const j = list_.j_offsets + list_.row_begin[row];
    return {offset, {i[0], i[1], i[2]}, j, j + list_.row_length[row], ~0U};
  }

  static std::uint32_t offset_of(const std::uint32_t* j, int lane) { return j[lane]; }
  void load(const std::uint32_t* j, Reg (&atoms)[4]) const {
    load_transposed<S>(positions_, j, atoms);
  }
  static void add_to_x(Accumulator* to, const std::uint32_t* j, const Reg& x) {
    add_to_lanes<S>(to, j, x);
  }
  static void add_to_xyz(Accumulator* to, const std::uint32_t* j, const Reg (&v)[3]) {
    add_transposed<S>(to, j, v[0], v[1], v[2]);
  }

 private:
  const verlet::ListView list_;
  const Real* const positions_;
};

// Tiles of one i-atom and a j-cluster as wide as the vector.
template <class S, class Accumulator>
class EamClusterRows {
 public:
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int plane = S::width;
  static constexpr int step = 1;
  static constexpr bool masked = true;

  explicit EamClusterRows(const eam::ForceView& view)
      : list_(view.tiles), positions_(static_cast<const Real*>(view.positions)) {}

  std::size_t size() const { return list_.entry_count; }
  // For each row in turn.
  EamRow<Real> next(std::size_t row) {
    const cluster::Entry entry = list_.entries[row];
    const Real* const i = positions_ + entry.i_offset;
    const Real* const shift = static_cast<const Real*>(list_.shifts) + entry.shift_offset;
    const std::uint32_t* const j = list_.j_offsets;
    const auto lanes = static_cast<std::uint32_t>(entry.masked_steps != 0 ? *list_.masks : ~0U);
    list_.j_offsets += entry.masked_steps + entry.plain_steps;
    list_.masks += entry.masked_steps;
    return {entry.i_offset,
            {i[0] + shift[0], i[plane] + shift[1], i[2 * plane] + shift[2]},
            j,
            list_.j_offsets,
            lanes};
  }

  static std::uint32_t offset_of(const std::uint32_t* j, int lane) { return *j + lane; }
  void load(const std::uint32_t* j, Reg (&atoms)[4]) const {
    for (int c = 0; c < 4; ++c) atoms[c] = S::load(positions_ + *j + c * plane);
  }
  static void add_to_x(Accumulator* to, const std::uint32_t* j, const Reg& x) {
    add_to<S>(to + *j, x);
  }
  static void add_to_xyz(Accumulator* to, const std::uint32_t* j, const Reg (&v)[3]) {
    Accumulator* const cluster = to + *j;
    for (int c = 0; c < 3; ++c) add_to<S>(cluster + c * plane, v[c]);
  }

 private:
  cluster::ForceView list_;
  const Real* const positions_;
};

}  // namespace forcebench::FORCEBENCH_ISA
