#pragma once

// A one-lane back end that computes nothing and counts floating-point operations. A value is the
// set of operations that it depends on, so those that a compiler would drop are not counted: the
// ones whose result is never stored or summed, and the ones on broadcast values alone, which leave
// a loop. Each of + - * /, a square root and an estimate is one; a multiply-add is two; comparisons
// and masks are none.

#include "kernels/simd/isas/scalar.hpp"

namespace forcebench::FORCEBENCH_ISA {

class Counted {
 public:
  static Counted loaded() {
    Counted value;
    value.varies_ = true;
    return value;
  }

  // Runs the work and returns how many operations its used values took.
  static int count(const auto& work) {
    issued_ = 0;
    for (std::uint64_t& word : used_) word = 0;
    work();
    int total = 0;
    for (const std::uint64_t word : used_) total += __builtin_popcountll(word);
    return total;
  }

  [[gnu::noinline]] void use() const {
    for (int k = 0; k < words; ++k) used_[k] |= operations_[k];
  }

  // Depends on both, and takes no arithmetic.
  [[gnu::noinline]] static Counted one_of(const Counted& a, const Counted& b) {
    Counted result;
    result.varies_ = a.varies_ || b.varies_;
    for (int k = 0; k < words; ++k) result.operations_[k] = a.operations_[k] | b.operations_[k];
    return result;
  }

  [[gnu::noinline]] static Counted result_of(const Counted& a, const Counted& b) {
    Counted result = one_of(a, b);
    if (!result.varies_) return result;
    if (issued_ == 64 * words) __builtin_trap();
    result.operations_[issued_ / 64] |= std::uint64_t{1} << issued_ % 64;
    ++issued_;
    return result;
  }

  friend Counted operator+(const Counted& a, const Counted& b) { return result_of(a, b); }
  friend Counted operator-(const Counted& a, const Counted& b) { return result_of(a, b); }
  friend Counted operator*(const Counted& a, const Counted& b) { return result_of(a, b); }
  friend Counted operator/(const Counted& a, const Counted& b) { return result_of(a, b); }

 private:
  static constexpr int words = 8;
  static inline thread_local int issued_ = 0;
  static inline thread_local std::uint64_t used_[words] = {};

  std::uint64_t operations_[words] = {};
  bool varies_ = false;
};

// Stands in for a back end of this precision whose estimates have this many bits.
template <class T, int EstimateBits>
struct Counting {
  using Real = T;
  using Reg = Counted;
  using Mask = bool;
  static constexpr int width = 1;
  static constexpr int estimate_bits = EstimateBits;

  static Reg broadcast(T /*value*/) { return {}; }
  static Reg load(const T* /*from*/) { return Reg::loaded(); }
  static Reg gather(const T* /*base*/, const std::uint32_t* /*offsets*/) { return Reg::loaded(); }
  static void store(T* to, const Reg& a) { *to = sum(a); }

  static Reg fma(const Reg& a, const Reg& b, const Reg& c) { return a * b + c; }
  static Reg fms(const Reg& a, const Reg& b, const Reg& c) { return a * b - c; }
  static Reg fnma(const Reg& a, const Reg& b, const Reg& c) { return c - a * b; }
  static Reg min(const Reg& a, const Reg& b) { return Reg::one_of(a, b); }
  static Reg max(const Reg& a, const Reg& b) { return Reg::one_of(a, b); }
  static Reg sqrt(const Reg& a) { return Reg::result_of(a, a); }
  static Reg on_bits(const Reg& a, const Reg& b, auto /*operation*/) { return Reg::one_of(a, b); }
  static Reg reciprocal_estimate(const Reg& a) { return Reg::result_of(a, a); }
  static Reg inverse_sqrt_estimate(const Reg& a) { return Reg::result_of(a, a); }

  static Mask less(const Reg& /*a*/, const Reg& /*b*/) { return true; }
  static Mask both(Mask /*a*/, Mask /*b*/) { return true; }
  static Mask mask_from_bits(std::uint32_t /*bits*/) { return true; }
  // No lane is in a rare case.
  static std::uint32_t bits(Mask /*mask*/) { return 0; }
  static Reg keep(Mask /*mask*/, const Reg& a) { return a; }
  static Reg select(Mask /*mask*/, const Reg& a, const Reg& b) { return Reg::one_of(a, b); }

  static T sum(const Reg& a) {
    a.use();
    return 0;
  }
  static void store_sums(T* to, const Reg& x, const Reg& y, const Reg& z) {
    Scalar<T>::store_sums(to, sum(x), sum(y), sum(z));
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
