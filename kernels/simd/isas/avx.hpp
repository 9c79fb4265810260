#pragma once

#include "kernels/simd/isas/sse4.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class T>
struct Avx {
  static constexpr bool single = sizeof(T) == 4;
  using Real = T;
  using Reg = typename RegisterOf<T, 32>::Type;
  using Mask = Reg;
  using Half = Sse4<T>;
  using Wide = Avx<double>;
  using HalfReg = typename Half::Reg;
  static constexpr int width = 32 / sizeof(T);
  static constexpr int estimate_bits = 11;
  static constexpr Features features{.blend = true};

  static Reg broadcast(T value) { FORCEBENCH_PS_OR_PD(_mm256_set1, value) }
  static Reg load(const T* from) { FORCEBENCH_PS_OR_PD(_mm256_loadu, from) }
  static void store(T* to, Reg a) { FORCEBENCH_PS_OR_PD(_mm256_storeu, to, a) }

  static Reg fma(Reg a, Reg b, Reg c) { return a * b + c; }
  static Reg fms(Reg a, Reg b, Reg c) { return a * b - c; }
  static Reg fnma(Reg a, Reg b, Reg c) { return c - a * b; }
  static Reg min(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm256_min, a, b) }
  static Reg max(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm256_max, a, b) }
  static Reg sqrt(Reg a) { FORCEBENCH_PS_OR_PD(_mm256_sqrt, a) }
  static Reg reciprocal_estimate(Reg a) {
    if constexpr (single)
      return _mm256_rcp_ps(a);
    else
      return _mm256_cvtps_pd(_mm_rcp_ps(_mm256_cvtpd_ps(a)));
  }
  static Reg inverse_sqrt_estimate(Reg a) {
    if constexpr (single)
      return _mm256_rsqrt_ps(a);
    else
      return _mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps(a)));
  }

  static Mask less(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm256_cmp, a, b, _CMP_LT_OQ) }
  static Mask both(Mask a, Mask b) { FORCEBENCH_PS_OR_PD(_mm256_and, a, b) }
  static Mask either(Mask a, Mask b) { FORCEBENCH_PS_OR_PD(_mm256_or, a, b) }
  static Mask mask_from_bits(std::uint32_t bits) {
    return join(Half::mask_from_bits(bits), Half::mask_from_bits(bits >> Half::width));
  }
  static std::uint32_t bits(Mask mask) { FORCEBENCH_PS_OR_PD(_mm256_movemask, mask) }
  static Reg keep(Mask mask, Reg a) { return both(mask, a); }
  // Without AVX2, GCC 12 turns vblendvps into a branch per lane.
  static Reg select(Mask mask, Reg if_on, Reg if_off) {
    return either(keep(mask, if_on), Reg(_mm256_andnot_ps(__m256(mask), __m256(if_off))));
  }

  static T sum(Reg a) { return Half::sum(low(a) + high(a)); }
  static void store_sums(T* to, Reg x, Reg y, Reg z) {
    if constexpr (single) {
      const Reg xy = _mm256_unpacklo_ps(x, y) + _mm256_unpackhi_ps(x, y);
      const Reg zz = z + _mm256_shuffle_ps(z, z, 0xee);
      const Reg xyz = _mm256_shuffle_ps(xy, zz, 0x04) + _mm256_shuffle_ps(xy, zz, 0x5e);
      Half::store(to, low(xyz) + high(xyz));
    } else {
      const Reg xy = _mm256_unpacklo_pd(x, y) + _mm256_unpackhi_pd(x, y);
      const Reg zz = z + _mm256_permute_pd(z, 5);
      store(to, _mm256_blend_pd(xy, zz, 12) + _mm256_permute2f128_pd(xy, zz, 0x21));
    }
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    return Half::bits_matching(words, probe) | Half::bits_matching(words + Half::width, probe)
                                                   << Half::width;
  }
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    const int count = Half::compress(to, words, chosen);
    return count + Half::compress(to + count, words + Half::width, chosen >> Half::width);
  }

  static HalfReg low(Reg a) { return HalfReg(_mm256_castps256_ps128(__m256(a))); }
  static HalfReg high(Reg a) { FORCEBENCH_PS_OR_PD(_mm256_extractf128, a, 1) }
  static auto widen_low(Reg a) { return _mm256_cvtps_pd(low(a)); }
  static auto widen_high(Reg a) { return _mm256_cvtps_pd(high(a)); }
  static Reg join(HalfReg low, HalfReg high) {
    if constexpr (single)
      return _mm256_set_m128(high, low);
    else
      return _mm256_set_m128d(high, low);
  }
  static Reg load_twice(const T* from) {
    return Reg(_mm256_broadcast_ps(reinterpret_cast<const __m128*>(from)));
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
