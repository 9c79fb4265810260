#pragma once

// Adding vectors to memory that has the vector's precision or, for mixed kernels, f64.

#include "kernels/simd/simd.hpp"

namespace forcebench::FORCEBENCH_ISA {

// A vector's two halves in the accumulator's precision.
template <class S, class Accumulator>
struct Halves {
  using Part = typename S::Wide;
  explicit Halves(const typename S::Reg& a) : low(S::widen_low(a)), high(S::widen_high(a)) {}
  typename Part::Reg low, high;
};

template <class S>
struct Halves<S, typename S::Real> {
  using Part = typename S::Half;
  explicit Halves(const typename S::Reg& a) : low(S::low(a)), high(S::high(a)) {}
  typename Part::Reg low, high;
};

template <class S, class Accumulator>
void add_halves_to(Accumulator* low, Accumulator* high, const typename S::Reg& a);

// Adds the lanes to `width` consecutive values.
template <class S, class Accumulator>
void add_to(Accumulator* to, const typename S::Reg& a) {
  if constexpr (std::is_same_v<Accumulator, typename S::Real>) {
    S::store(to, S::load(to) + a);
  } else if constexpr (S::width % 2 == 0) {
    add_halves_to<S>(to, to + S::width / 2, a);
  } else {
    typename S::Real lanes[S::width];
    S::store(lanes, a);
    for (int k = 0; k < S::width; ++k) to[k] += lanes[k];
  }
}

// Adds each half to a place of its own.
template <class S, class Accumulator>
void add_halves_to(Accumulator* low, Accumulator* high, const typename S::Reg& a) {
  using Split = Halves<S, Accumulator>;
  Split halves(a);
  add_to<typename Split::Part>(low, halves.low);
  add_to<typename Split::Part>(high, halves.high);
}

// Adds both halves to one place.
template <class S, class Accumulator>
void add_folded_to(Accumulator* to, const typename S::Reg& a) {
  using Split = Halves<S, Accumulator>;
  Split halves(a);
  add_to<typename Split::Part>(to, halves.low + halves.high);
}

}  // namespace forcebench::FORCEBENCH_ISA
