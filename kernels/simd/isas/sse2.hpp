#pragma once

#include "kernels/simd/isas/x86.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class T>
struct Sse2 {
  static constexpr bool single = sizeof(T) == 4;
  using Real = T;
  using Reg = typename RegisterOf<T, 16>::Type;
  using Mask = Reg;
  static constexpr int width = 16 / sizeof(T);
  static constexpr int estimate_bits = 11;
  static constexpr Features features{};

  static Reg broadcast(T value) { FORCEBENCH_PS_OR_PD(_mm_set1, value) }
  static Reg load(const T* from) { FORCEBENCH_PS_OR_PD(_mm_loadu, from) }
  static void store(T* to, Reg a) { FORCEBENCH_PS_OR_PD(_mm_storeu, to, a) }

  static Reg fma(Reg a, Reg b, Reg c) { return a * b + c; }
  static Reg fms(Reg a, Reg b, Reg c) { return a * b - c; }
  static Reg fnma(Reg a, Reg b, Reg c) { return c - a * b; }
  static Reg min(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm_min, a, b) }
  static Reg max(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm_max, a, b) }
  static Reg sqrt(Reg a) { FORCEBENCH_PS_OR_PD(_mm_sqrt, a) }
  // Before AVX-512 there are no f64 estimates, so they go through f32.
  static Reg reciprocal_estimate(Reg a) {
    if constexpr (single)
      return _mm_rcp_ps(a);
    else
      return _mm_cvtps_pd(_mm_rcp_ps(_mm_cvtpd_ps(a)));
  }
  static Reg inverse_sqrt_estimate(Reg a) {
    if constexpr (single)
      return _mm_rsqrt_ps(a);
    else
      return _mm_cvtps_pd(_mm_rsqrt_ps(_mm_cvtpd_ps(a)));
  }

  static Mask less(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm_cmplt, a, b) }
  static Mask both(Mask a, Mask b) { FORCEBENCH_PS_OR_PD(_mm_and, a, b) }
  static Mask either(Mask a, Mask b) { FORCEBENCH_PS_OR_PD(_mm_or, a, b) }
  static Mask mask_from_bits(std::uint32_t bits) {
    const __m128i lanes = single ? _mm_setr_epi32(1, 2, 4, 8) : _mm_setr_epi32(1, 1, 2, 2);
    return Mask(_mm_cmpeq_epi32(_mm_and_si128(_mm_set1_epi32(bits), lanes), lanes));
  }
  static std::uint32_t bits(Mask mask) { FORCEBENCH_PS_OR_PD(_mm_movemask, mask) }
  static Reg keep(Mask mask, Reg a) { return both(mask, a); }
  static Reg select(Mask mask, Reg if_on, Reg if_off) {
    return either(keep(mask, if_on), Reg(_mm_andnot_ps(__m128(mask), __m128(if_off))));
  }

  static T sum(Reg a) {
    if constexpr (single) a += _mm_movehl_ps(a, a);
    return a[0] + a[1];
  }
  static void store_sums(T* to, Reg x, Reg y, Reg z) {
    if constexpr (single) {
      const Reg xy = _mm_unpacklo_ps(x, y) + _mm_unpackhi_ps(x, y);
      const Reg zz = z + _mm_movehl_ps(z, z);
      store(to, _mm_shuffle_ps(xy, zz, 0x04) + _mm_shuffle_ps(xy, zz, 0x5e));
    } else {
      store(to, _mm_unpacklo_pd(x, y) + _mm_unpackhi_pd(x, y));
      to[2] = sum(z);
    }
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    const auto* address = reinterpret_cast<const __m128i*>(words);
    const __m128i loaded = single ? _mm_loadu_si128(address) : _mm_loadl_epi64(address);
    const __m128i shared = _mm_and_si128(loaded, _mm_set1_epi32(probe));
    return _mm_movemask_ps(__m128(_mm_cmpeq_epi32(shared, _mm_setzero_si128()))) ^ 15;
  }
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    return compress_lane_by_lane<width>(to, words, chosen);
  }

  // No register is half as wide, so there is no Half; f32 has Wide.
  using Wide = Sse2<double>;
  static auto widen_low(Reg a) { return _mm_cvtps_pd(a); }
  static auto widen_high(Reg a) { return _mm_cvtps_pd(_mm_movehl_ps(a, a)); }
};

}  // namespace forcebench::FORCEBENCH_ISA
