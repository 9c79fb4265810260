#pragma once

// Inlined elementary functions: a reduction of the argument, then a Taylor polynomial. They check
// no range. Errors are relative, in units of the type's epsilon, unless stated.

#include "kernels/simd/reciprocal.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class T>
struct FloatFormat {
  static constexpr bool single = sizeof(T) == 4;
  using Bits = std::conditional_t<single, std::uint32_t, std::uint64_t>;
  static constexpr int mantissa_bits = single ? 23 : 52;
  static constexpr int bias = single ? 127 : 1023;
  // Numbers from here to twice this are whole, and have their offset from it in their low bits.
  static constexpr T first_whole = Bits{1} << mantissa_bits;
  // ln 2 in two parts; the first has so few bits that its product with an exponent is exact.
  static constexpr T ln2_high = single ? 0x1.62e4p-1 : 0x1.62e42feep-1;
  static constexpr T ln2_low = single ? 1.4286068203094173e-06 : 1.9082149292705877e-10;

  static constexpr Bits bits_of(T value) { return __builtin_bit_cast(Bits, value); }
};

// Applies an integer operation to the bits of each lane.
template <class S, class Reg = typename S::Reg>
Reg on_bits(const Reg& a, const Reg& b, auto operation) {
  using T = typename S::Real;
  using Bits = typename FloatFormat<T>::Bits;
  if constexpr (requires { S::on_bits(a, b, operation); }) {
    return S::on_bits(a, b, operation);
  } else if constexpr (std::is_class_v<Reg>) {
    return Reg::of([&](int k) {
      return __builtin_bit_cast(
          T, operation(__builtin_bit_cast(Bits, a[k]), __builtin_bit_cast(Bits, b[k])));
    });
  } else {
    using Words [[gnu::vector_size(sizeof(Reg))]] = Bits;
    return __builtin_bit_cast(
        Reg, operation(__builtin_bit_cast(Words, a), __builtin_bit_cast(Words, b)));
  }
}

// The sum of Coefficient(k) x^k for k below Terms. Even and odd terms make two chains of half the
// length.
template <class S, int Terms, auto Coefficient, class Reg = typename S::Reg>
Reg polynomial(const Reg& x) {
  const Reg x2 = x * x;
  const auto chain = [&]<int K>(const auto& self, std::integral_constant<int, K>) -> Reg {
    constexpr auto coefficient = static_cast<typename S::Real>(Coefficient(K));
    if constexpr (K + 2 < Terms)
      return S::fma(self(self, std::integral_constant<int, K + 2>{}), x2,
                    S::broadcast(coefficient));
    else
      return S::broadcast(coefficient);
  };
  return S::fma(chain(chain, std::integral_constant<int, 1>{}), x,
                chain(chain, std::integral_constant<int, 0>{}));
}

namespace series {

constexpr double inverse_factorial(int k) { return k < 2 ? 1 : inverse_factorial(k - 1) / k; }
constexpr double exp_after_one(int k) { return inverse_factorial(k + 1); }
constexpr double log_after_first(int k) { return 2.0 / (2 * k + 3); }
constexpr double sin_after_first(int k) {
  return (k % 2 == 0 ? -1 : 1) * inverse_factorial(2 * k + 3);
}

}  // namespace series

// Within 2, for |x| up to 86 in f32 and 707 in f64.
template <class S, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg exp(const Reg& x) {
  if constexpr (requires { S::exp(x); }) {
    return S::exp(x);
  } else {
    using Format = FloatFormat<typename S::Real>;
    const Reg rounder = S::broadcast(Format::first_whole * 3 / 2);
    const Reg shifted = S::fma(x, S::broadcast(1.44269504088896340736), rounder);
    const Reg twos = shifted - rounder;
    const Reg rest = S::fnma(twos, S::broadcast(Format::ln2_low),
                             S::fnma(twos, S::broadcast(Format::ln2_high), x));
    const Reg power = S::fma(polynomial < S, Format::single ? 7 : 13,
                             series::exp_after_one > (rest), rest, S::broadcast(1));
    return on_bits<S>(power, shifted,
                      [](auto a, auto b) { return a + (b << Format::mantissa_bits); });
  }
}

// For any x below exp()'s upper limit. Results under e^-75 in f32, or e^-700, are raised to that.
template <class S, class Reg = typename S::Reg>
Reg floored_exp(const Reg& x) {
  return exp<S>(S::max(x, S::broadcast(sizeof(typename S::Real) == 4 ? -75 : -700)));
}

// Within 4, for any positive normal x.
template <class S, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg log(const Reg& x) {
  if constexpr (requires { S::log(x); }) {
    return S::log(x);
  } else {
    using Format = FloatFormat<typename S::Real>;
    // x = 2^twos * m, with m from the root of 1/2 to that of 2.
    constexpr auto lowest = Format::bits_of(0.70710678118654752440);
    constexpr auto to_one = Format::bits_of(1) - lowest;
    constexpr auto fraction = (typename Format::Bits{1} << Format::mantissa_bits) - 1;
    const Reg twos = on_bits<S>(x, S::broadcast(Format::first_whole),
                                [](auto a, auto whole) {
                                  return ((a + to_one) >> Format::mantissa_bits) | whole;
                                }) -
                     S::broadcast(Format::first_whole + Format::bias);
    const Reg m = on_bits<S>(x, x, [](auto a, auto) { return ((a + to_one) & fraction) + lowest; });
    // log m = 2 artanh s.
    const Reg one = S::broadcast(1);
    const Reg s = (m - one) / (m + one);
    const Reg s2 = s * s;
    const Reg tail = polynomial < S, Format::single ? 4 : 9, series::log_after_first > (s2);
    return S::fma(twos, S::broadcast(0.693147180559945309417), S::fma(s * s2, tail, s + s));
  }
}

// Within 2, for |x| up to pi/2.
template <class S, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg sin(const Reg& x) {
  if constexpr (requires { S::sin(x); }) {
    return S::sin(x);
  } else {
    const Reg x2 = x * x;
    constexpr int terms = FloatFormat<typename S::Real>::single ? 6 : 10;
    return S::fma(x * x2, polynomial<S, terms, series::sin_after_first>(x2), x);
  }
}

// Within an absolute error of 2, for |x| up to pi/2.
template <class S, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg cos(const Reg& x) {
  return sin<S>(S::broadcast(1.57079632679489661923) - S::max(x, S::broadcast(0) - x));
}

}  // namespace forcebench::FORCEBENCH_ISA
