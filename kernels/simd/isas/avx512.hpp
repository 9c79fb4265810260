#pragma once

#include <type_traits>

#include "kernels/simd/isas/avx2.hpp"

namespace forcebench::FORCEBENCH_ISA {

// AVX-512 F, CD, DQ, BW and VL.
template <class T>
struct Avx512 {
  static constexpr bool single = sizeof(T) == 4;
  using Real = T;
  using Reg = typename RegisterOf<T, 64>::Type;
  using Mask = std::conditional_t<single, __mmask16, __mmask8>;
  using Half = Avx2<T>;
  using Wide = Avx512<double>;
  using HalfReg = typename Half::Reg;
  static constexpr int width = 64 / sizeof(T);
  static constexpr int estimate_bits = 14;
  static constexpr Features features{.blend = true, .fma = true, .slow_divider = true};

  static Reg broadcast(T value) { FORCEBENCH_PS_OR_PD(_mm512_set1, value) }
  static Reg load(const T* from) { FORCEBENCH_PS_OR_PD(_mm512_loadu, from) }
  static void store(T* to, Reg a) { FORCEBENCH_PS_OR_PD(_mm512_storeu, to, a) }

  static Reg fma(Reg a, Reg b, Reg c) { FORCEBENCH_PS_OR_PD(_mm512_fmadd, a, b, c) }
  static Reg fms(Reg a, Reg b, Reg c) { FORCEBENCH_PS_OR_PD(_mm512_fmsub, a, b, c) }
  static Reg fnma(Reg a, Reg b, Reg c) { FORCEBENCH_PS_OR_PD(_mm512_fnmadd, a, b, c) }
  static Reg min(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm512_min, a, b) }
  static Reg max(Reg a, Reg b) { FORCEBENCH_PS_OR_PD(_mm512_max, a, b) }
  static Reg sqrt(Reg a) { FORCEBENCH_PS_OR_PD(_mm512_sqrt, a) }
  static Reg reciprocal_estimate(Reg a) { FORCEBENCH_PS_OR_PD(_mm512_rcp14, a) }
  static Reg inverse_sqrt_estimate(Reg a) { FORCEBENCH_PS_OR_PD(_mm512_rsqrt14, a) }

  static Mask less(Reg a, Reg b) {
    if constexpr (single)
      return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
    else
      return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
  }
  static Mask both(Mask a, Mask b) { return a & b; }
  static Mask either(Mask a, Mask b) { return a | b; }
  static Mask mask_from_bits(std::uint32_t bits) { return static_cast<Mask>(bits); }
  static std::uint32_t bits(Mask mask) { return mask; }
  static Reg keep(Mask mask, Reg a) { FORCEBENCH_PS_OR_PD(_mm512_maskz_mov, mask, a) }
  static Reg select(Mask mask, Reg if_on, Reg if_off) {
    FORCEBENCH_PS_OR_PD(_mm512_mask_mov, if_off, mask, if_on)
  }

  static T sum(Reg a) { return Half::sum(low(a) + high(a)); }
  static void store_sums(T* to, Reg x, Reg y, Reg z) {
    if constexpr (single) {
      const Reg xy = _mm512_unpacklo_ps(x, y) + _mm512_unpackhi_ps(x, y);
      const Reg zz = z + _mm512_shuffle_ps(z, z, 0xee);
      const Reg xyz = _mm512_shuffle_ps(xy, zz, 0x04) + _mm512_shuffle_ps(xy, zz, 0x5e);
      const HalfReg folded = low(xyz) + high(xyz);
      Half::Half::store(to, Half::low(folded) + Half::high(folded));
    } else {
      const Reg xy = _mm512_unpacklo_pd(x, y) + _mm512_unpackhi_pd(x, y);
      const Reg zz = z + _mm512_permute_pd(z, 0x55);
      const Reg xyz = _mm512_mask_blend_pd(0xcc, xy, zz) +
                      _mm512_permutex2var_pd(xy, _mm512_setr_epi64(2, 3, 8, 9, 6, 7, 12, 13), zz);
      Half::store(to, low(xyz) + high(xyz));
    }
  }

  static Reg gather(const T* base, const std::uint32_t* offsets) {
    if constexpr (single)
      return _mm512_mask_i32gather_ps(broadcast(0), 0xffff, _mm512_loadu_si512(offsets), base, 4);
    else
      return _mm512_mask_i32gather_pd(broadcast(0), 0xff, _mm256_loadu_epi32(offsets), base, 8);
  }
  static void gather_words(std::uint32_t* to, const std::uint32_t* base,
                           const std::uint32_t* offsets) {
    if constexpr (single)
      _mm512_storeu_si512(to, _mm512_i32gather_epi32(_mm512_loadu_si512(offsets), base, 4));
    else
      Avx2<float>::gather_words(to, base, offsets);
  }
  static void scatter(T* base, const std::uint32_t* offsets, Mask mask, Reg a) {
    if constexpr (single)
      _mm512_mask_i32scatter_ps(base, mask, _mm512_loadu_si512(offsets), a, 4);
    else
      _mm512_mask_i32scatter_pd(base, mask, _mm256_loadu_epi32(offsets), a, 8);
  }
  static bool has_conflict(const std::uint32_t* offsets) {
    if constexpr (single) {
      const __m512i earlier = _mm512_conflict_epi32(_mm512_loadu_si512(offsets));
      return _mm512_test_epi32_mask(earlier, earlier) != 0;
    } else {
      const __m256i earlier = _mm256_conflict_epi32(_mm256_loadu_epi32(offsets));
      return _mm256_testz_si256(earlier, earlier) == 0;
    }
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    if constexpr (single)
      return _mm512_test_epi32_mask(_mm512_loadu_si512(words), _mm512_set1_epi32(probe));
    else
      return _mm256_test_epi32_mask(_mm256_loadu_epi32(words), _mm256_set1_epi32(probe));
  }
  // Packs in a register: vpcompressd straight to memory is microcoded on Zen 4.
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    const Mask mask = mask_from_bits(chosen);
    if constexpr (single)
      _mm512_storeu_si512(to, _mm512_maskz_compress_epi32(mask, _mm512_loadu_si512(words)));
    else
      _mm256_storeu_epi32(to, _mm256_maskz_compress_epi32(mask, _mm256_loadu_epi32(words)));
    return __builtin_popcount(mask);
  }

  static HalfReg low(Reg a) { return HalfReg(_mm512_castps512_ps256(__m512(a))); }
  static HalfReg high(Reg a) {
    if constexpr (single)
      return _mm512_extractf32x8_ps(a, 1);
    else
      return _mm512_extractf64x4_pd(a, 1);
  }
  static auto widen_low(Reg a) { return _mm512_cvtps_pd(low(a)); }
  static auto widen_high(Reg a) { return _mm512_cvtps_pd(high(a)); }
  static Reg join(HalfReg low, HalfReg high) {
    if constexpr (single)
      return _mm512_insertf32x8(_mm512_castps256_ps512(low), high, 1);
    else
      return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
  }
  static Reg load_twice(const T* from) {
    if constexpr (single)
      return _mm512_broadcast_f32x8(Half::load(from));
    else
      return _mm512_broadcast_f64x4(Half::load(from));
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
