#pragma once

// How a tile's atoms get into registers and its forces out of them: one class per Packing.

#include "kernels/cluster/variant.hpp"
#include "kernels/simd/accumulate.hpp"
#include "kernels/simd/records.hpp"

namespace forcebench::FORCEBENCH_ISA {

// Where a step's j-clusters lie in an array: the addresses of one or two, or the offsets of many.
template <class T>
struct StepClusters {
  T* first;
  T* last;
  const std::uint32_t* offsets;
};

template <class S, cluster::Packing>
struct Packed;

template <class S, cluster::Packing Packing>
struct OneRowPerRegister {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int rows = 1;

  static Reg spread_i(const Real* values) { return S::broadcast(values[0]); }
  static void store_i_sums(Real (*sums)[4], const Reg* f) {
    S::store_sums(sums[0], f[0], f[1], f[2]);
  }
  // As load_j(), with an array for each of the register's rows.
  static Reg load_j_by_row(const Real* const* arrays, const std::uint32_t* offsets, int at) {
    using Pack = Packed<S, Packing>;
    return Pack::load_j(Pack::clusters_at(arrays[0], offsets), at);
  }
};

template <int Count>
struct ContiguousClusters {
  static constexpr int clusters = Count;
  static constexpr int stride = 3;

  template <class T>
  static StepClusters<T> clusters_at(T* array, const std::uint32_t* offsets) {
    return {array + offsets[0], array + offsets[Count - 1], nullptr};
  }
};

template <class S>
struct Packed<S, cluster::Packing::none> : OneRowPerRegister<S, cluster::Packing::none>,
                                           ContiguousClusters<1> {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int n = S::width;
  // Whether j-forces can be loaded, updated by multiply-adds and stored, with no separate addition.
  static constexpr bool updates_in_place = true;

  static Reg load_j(const auto& j, int at) { return S::load(j.first + at); }
  static void store_j(const StepClusters<Real>& j, int at, const Reg& a) {
    S::store(j.first + at, a);
  }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, const Reg* f) {
    for (int k = 0; k < 3; ++k) add_to<S>(j.first + k * n, f[k]);
  }
};

template <class S>
struct Packed<S, cluster::Packing::two_clusters>
    : OneRowPerRegister<S, cluster::Packing::two_clusters>, ContiguousClusters<2> {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Half = typename S::Half;
  static constexpr int n = S::width / 2;
  static constexpr bool updates_in_place = true;

  static Reg load_j(const auto& j, int at) {
    return S::join(Half::load(j.first + at), Half::load(j.last + at));
  }
  static void store_j(const StepClusters<Real>& j, int at, const Reg& a) {
    Half::store(j.first + at, S::low(a));
    Half::store(j.last + at, S::high(a));
  }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, const Reg* f) {
    for (int k = 0; k < 3; ++k) add_halves_to<S>(j.first + k * n, j.last + k * n, f[k]);
  }
};

template <class S>
struct Packed<S, cluster::Packing::two_rows> : ContiguousClusters<1> {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Half = typename S::Half;
  static constexpr int rows = 2;
  static constexpr int n = S::width / 2;
  static constexpr bool updates_in_place = false;

  static Reg spread_i(const Real* values) {
    return S::join(Half::broadcast(values[0]), Half::broadcast(values[1]));
  }
  static void store_i_sums(Real (*sums)[4], const Reg* f) {
    Half::store_sums(sums[0], S::low(f[0]), S::low(f[1]), S::low(f[2]));
    Half::store_sums(sums[1], S::high(f[0]), S::high(f[1]), S::high(f[2]));
  }
  static Reg load_j(const auto& j, int at) { return S::load_twice(j.first + at); }
  static Reg load_j_by_row(const Real* const* arrays, const std::uint32_t* offsets, int at) {
    return S::join(Half::load(arrays[0] + *offsets + at), Half::load(arrays[1] + *offsets + at));
  }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, const Reg* f) {
    for (int k = 0; k < 3; ++k) add_folded_to<S>(j.first + k * n, f[k]);
  }
};

template <class S>
struct Packed<S, cluster::Packing::gather> : OneRowPerRegister<S, cluster::Packing::gather> {
  using Reg = typename S::Reg;
  static constexpr int n = 1;
  static constexpr int clusters = S::width;
  static constexpr int stride = 4;
  static constexpr bool updates_in_place = false;

  template <class T>
  static StepClusters<T> clusters_at(T* array, const std::uint32_t* offsets) {
    return {array, nullptr, offsets};
  }
  // The compiler shares the loads and shuffles among the calls for one step.
  static Reg load_j(const auto& j, int at) {
    Reg components[4];
    load_transposed<S>(j.first, j.offsets, components);
    return components[at];
  }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, const Reg* f) {
    add_transposed<S>(j.first, j.offsets, f[0], f[1], f[2]);
  }
};

// Loads a register's worth of an entry's i-atoms, from `row` on.
template <class S, cluster::Packing Packing>
struct IAtomLoads {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Pack = Packed<S, Packing>;
  static constexpr int n = Pack::n;

  // From the entry's first i-atom. Rows span several clusters only where m > n.
  static constexpr int offset(int row) { return row / n * (Pack::stride * n) + row % n; }

  static Reg load(const Real* first, int row) {
    Real values[Pack::rows];
    for (int k = 0; k < Pack::rows; ++k) values[k] = first[offset(row + k)];
    return Pack::spread_i(values);
  }

  template <int M>
  static void load_positions(Reg* to, const Real* positions, const Real* shifts,
                             const cluster::Entry& entry, int row) {
    for (int k = 0; k < 3; ++k) to[k] = load(positions + entry.i_offset + k * n, row);
    // The test pays where entries are short.
    if (M > 1 || entry.shift_offset != 0) {
      for (int k = 0; k < 3; ++k) to[k] = to[k] + S::broadcast(shifts[entry.shift_offset + k]);
    }
    // An unused i-slot must not meet an unused j-slot at distance zero.
    if constexpr (M > 1) to[0] = S::min(to[0], S::broadcast(far_away / 2));
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
