#pragma once

// How a tile's atoms get into registers and its forces out of them: one class per Packing.

#include "kernels/cluster/variant.hpp"
#include "kernels/simd/accumulate.hpp"

namespace forcebench::FORCEBENCH_ISA {

// Where a step's one or two j-clusters lie in an array.
template <class T>
struct StepClusters {
  T* first;
  T* last;
};

template <class S, cluster::Packing>
struct Packed;

template <class S>
struct OneRowPerRegister {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int rows = 1;

  static Reg spread_i(const Real* values) { return S::broadcast(values[0]); }
  static void store_i_sums(Real (*sums)[4], const Reg* f) {
    S::store_sums(sums[0], f[0], f[1], f[2]);
  }
};

template <class S>
struct Packed<S, cluster::Packing::none> : OneRowPerRegister<S> {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int n = S::width;
  static constexpr int clusters = 1;
  // Whether j-forces can be loaded, updated by multiply-adds and stored, with no separate addition.
  static constexpr bool updates_in_place = true;

  static Reg load_j(const auto& j, int at) { return S::load(j.first + at); }
  static void store_j(const StepClusters<Real>& j, int at, const Reg& a) {
    S::store(j.first + at, a);
  }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, int at, const Reg& a) {
    add_to<S>(j.first + at, a);
  }
};

template <class S>
struct Packed<S, cluster::Packing::two_clusters> : OneRowPerRegister<S> {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Half = typename S::Half;
  static constexpr int n = S::width / 2;
  static constexpr int clusters = 2;
  static constexpr bool updates_in_place = true;

  static Reg load_j(const auto& j, int at) {
    return S::join(Half::load(j.first + at), Half::load(j.last + at));
  }
  static void store_j(const StepClusters<Real>& j, int at, const Reg& a) {
    Half::store(j.first + at, S::low(a));
    Half::store(j.last + at, S::high(a));
  }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, int at, const Reg& a) {
    add_halves_to<S>(j.first + at, j.last + at, a);
  }
};

template <class S>
struct Packed<S, cluster::Packing::two_rows> {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Half = typename S::Half;
  static constexpr int rows = 2;
  static constexpr int n = S::width / 2;
  static constexpr int clusters = 1;
  static constexpr bool updates_in_place = false;

  static Reg spread_i(const Real* values) {
    return S::join(Half::broadcast(values[0]), Half::broadcast(values[1]));
  }
  static void store_i_sums(Real (*sums)[4], const Reg* f) {
    Half::store_sums(sums[0], S::low(f[0]), S::low(f[1]), S::low(f[2]));
    Half::store_sums(sums[1], S::high(f[0]), S::high(f[1]), S::high(f[2]));
  }
  static Reg load_j(const auto& j, int at) { return S::load_twice(j.first + at); }
  template <class Accumulator>
  static void add_j(const StepClusters<Accumulator>& j, int at, const Reg& a) {
    add_folded_to<S>(j.first + at, a);
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
