#pragma once

#include "kernels/simd/isas/scalar.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class T, int Width>
struct Lanes {
  T lane[Width];

  // Out of line: inlined and unrolled, these loops take a kernel minutes to compile.
  template <class Function>
  [[gnu::noinline]] static Lanes of(Function lane_value) {
    Lanes result;
    for (int k = 0; k < Width; ++k) result.lane[k] = lane_value(k);
    return result;
  }
  T operator[](int k) const { return lane[k]; }

  friend Lanes operator+(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] + b[k]; });
  }
  friend Lanes operator-(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] - b[k]; });
  }
  friend Lanes operator*(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] * b[k]; });
  }
  friend Lanes operator/(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] / b[k]; });
  }
};

// Plain C++ of any width up to 32, so that wide-vector logic runs on every host.
template <class T, int Width = 64 / sizeof(T)>
struct Portable {
  static_assert(Width >= 1 && Width <= 32);
  using Real = T;
  using Reg = Lanes<T, Width>;
  using Mask = Lanes<bool, Width>;
  using One = Scalar<T>;
  static constexpr int width = Width;
  static constexpr int estimate_bits = One::estimate_bits;
  static constexpr Features features{.emulated = true};

  static Reg broadcast(T value) {
    return Reg::of([&](int) { return value; });
  }
  static Reg load(const T* from) {
    return Reg::of([&](int k) { return from[k]; });
  }
  [[gnu::noinline]] static void store(T* to, const Reg& a) {
    for (int k = 0; k < Width; ++k) to[k] = a[k];
  }

  static Reg fma(const Reg& a, const Reg& b, const Reg& c) { return a * b + c; }
  static Reg fms(const Reg& a, const Reg& b, const Reg& c) { return a * b - c; }
  static Reg fnma(const Reg& a, const Reg& b, const Reg& c) { return c - a * b; }
  static Reg min(const Reg& a, const Reg& b) {
    return Reg::of([&](int k) { return One::min(a[k], b[k]); });
  }
  static Reg max(const Reg& a, const Reg& b) {
    return Reg::of([&](int k) { return One::max(a[k], b[k]); });
  }
  static Reg sqrt(const Reg& a) {
    return Reg::of([&](int k) { return One::sqrt(a[k]); });
  }
  static Reg reciprocal_estimate(const Reg& a) { return broadcast(1) / a; }
  static Reg inverse_sqrt_estimate(const Reg& a) { return broadcast(1) / sqrt(a); }

  static Mask less(const Reg& a, const Reg& b) {
    return Mask::of([&](int k) { return a[k] < b[k]; });
  }
  static Mask both(const Mask& a, const Mask& b) {
    return Mask::of([&](int k) { return a[k] && b[k]; });
  }
  static Mask either(const Mask& a, const Mask& b) {
    return Mask::of([&](int k) { return a[k] || b[k]; });
  }
  static Mask mask_from_bits(std::uint32_t bits) {
    return Mask::of([&](int k) { return One::mask_from_bits(bits >> k); });
  }
  [[gnu::noinline]] static std::uint32_t bits(const Mask& mask) {
    std::uint32_t result = 0;
    for (int k = 0; k < Width; ++k) result |= One::bits(mask[k]) << k;
    return result;
  }
  static Reg keep(const Mask& mask, const Reg& a) { return select(mask, a, broadcast(0)); }
  static Reg select(const Mask& mask, const Reg& if_on, const Reg& if_off) {
    return Reg::of([&](int k) { return One::select(mask[k], if_on[k], if_off[k]); });
  }

  [[gnu::noinline]] static T sum(const Reg& a) {
    T total = 0;
    for (int k = 0; k < Width; ++k) total += a[k];
    return total;
  }
  static void store_sums(T* to, const Reg& x, const Reg& y, const Reg& z) {
    One::store_sums(to, sum(x), sum(y), sum(z));
  }

  static Reg gather(const T* base, const std::uint32_t* offsets) {
    return Reg::of([&](int k) { return One::gather(base, offsets + k); });
  }
  static void gather_words(std::uint32_t* to, const std::uint32_t* base,
                           const std::uint32_t* offsets) {
    for (int k = 0; k < Width; ++k) One::gather_words(to + k, base, offsets + k);
  }
  [[gnu::noinline]] static void scatter(T* base, const std::uint32_t* offsets, const Mask& mask,
                                        const Reg& a) {
    for (int k = 0; k < Width; ++k) One::scatter(base, offsets + k, mask[k], a[k]);
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    return bits(Mask::of([&](int k) { return One::bits_matching(words + k, probe) != 0; }));
  }
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    return compress_lane_by_lane<Width>(to, words, chosen);
  }

  // Halves, which only back ends of even width have. Half holds one in the same precision and
  // Wide in f64.
  using Half = Portable<T, (Width + 1) / 2>;
  using Wide = Portable<double, (Width + 1) / 2>;
  using HalfReg = Lanes<T, (Width + 1) / 2>;
  using WideReg = Lanes<double, (Width + 1) / 2>;
  static HalfReg low(const Reg& a) {
    return HalfReg::of([&](int k) { return a[k]; });
  }
  static HalfReg high(const Reg& a) {
    return HalfReg::of([&](int k) { return a[Width / 2 + k]; });
  }
  static WideReg widen_low(const Reg& a) {
    return WideReg::of([&](int k) { return a[k]; });
  }
  static WideReg widen_high(const Reg& a) {
    return WideReg::of([&](int k) { return a[Width / 2 + k]; });
  }
  static Reg join(const HalfReg& low, const HalfReg& high) {
    return Reg::of([&](int k) { return k < Width / 2 ? low[k] : high[k - Width / 2]; });
  }
  // Half a vector from memory, in both halves.
  static Reg load_twice(const T* from) { return join(Half::load(from), Half::load(from)); }
};

}  // namespace forcebench::FORCEBENCH_ISA
