#pragma once

#include "kernels/simd/simd.hpp"
#include "tests/kernels/simd/expect.hpp"

namespace forcebench::FORCEBENCH_ISA {

// Three vectors of random operands, and ways to compare what a back end makes of them.
template <class S>
struct Checker {
  using T = typename S::Real;
  using Reg = typename S::Reg;
  static constexpr int width = S::width;
  static constexpr double epsilon = sizeof(T) == 4 ? 0x1p-23 : 0x1p-52;

  T a[width], b[width], c[width];

  Checker(double low, double high) {
    for (int k = 0; k < width; ++k) {
      a[k] = static_cast<T>(random_between(low, high));
      // Comparisons must meet equal operands too.
      b[k] = random_between(0, 1) < 0.2 ? a[k] : static_cast<T>(random_between(low, high));
      c[k] = static_cast<T>(random_between(low, high));
    }
  }

  static void expect(const char* name, int lane, double got, double want, double tolerance = 0) {
    expect_near({8 * sizeof(T), width}, name, lane, got, want, tolerance);
  }

  // Lane k of `got`, a register of the back end B, must be want(k).
  template <class B = S>
  static void expect_lanes(const char* name, const typename B::Reg& got, auto want,
                           double absolute = 0, double relative = 0) {
    typename B::Real lanes[B::width];
    B::store(lanes, got);
    for (int k = 0; k < B::width; ++k) {
      const double wanted = want(k);
      expect(name, k, lanes[k], wanted, absolute + relative * __builtin_fabs(wanted));
    }
  }

  // operation(back end, a, b, c) must give in each lane what it gives on the scalar back end.
  void like_scalar(const char* name, auto operation, double absolute = 0,
                   double relative = 0) const {
    expect_lanes(
        name, operation(S{}, S::load(a), S::load(b), S::load(c)),
        [&](int k) { return operation(Scalar<T>{}, a[k], b[k], c[k]); }, absolute, relative);
  }
};

// Calls check(back end) many times for each back end of this ISA.
void for_each_back_end(auto check) {
  for (int round = 0; round < 200; ++round) {
    check(Simd<float>{});
    check(Simd<double>{});
    if constexpr (Simd<float>::features.emulated) check(Portable<float, 3>{});
  }
}

}  // namespace forcebench::FORCEBENCH_ISA
