#pragma once

#include "kernels/simd/isas/avx.hpp"

namespace forcebench::FORCEBENCH_ISA {

// AVX2 with FMA.
template <class T>
struct Avx2 : Avx<T> {
  static constexpr Features features{.blend = true, .fma = true};
  using Base = Avx<T>;
  using Base::single;
  using typename Base::Mask;
  using typename Base::Reg;
  using Wide = Avx2<double>;

  static Reg fma(Reg a, Reg b, Reg c) { FORCEBENCH_PS_OR_PD(_mm256_fmadd, a, b, c) }
  static Reg fms(Reg a, Reg b, Reg c) { FORCEBENCH_PS_OR_PD(_mm256_fmsub, a, b, c) }
  static Reg fnma(Reg a, Reg b, Reg c) { FORCEBENCH_PS_OR_PD(_mm256_fnmadd, a, b, c) }

  static Mask mask_from_bits(std::uint32_t bits) {
    const __m256i lanes = single ? _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128)
                                 : _mm256_setr_epi32(1, 1, 2, 2, 4, 4, 8, 8);
    return Mask(_mm256_cmpeq_epi32(_mm256_and_si256(_mm256_set1_epi32(bits), lanes), lanes));
  }
  static Reg select(Mask mask, Reg if_on, Reg if_off) {
    FORCEBENCH_PS_OR_PD(_mm256_blendv, if_off, if_on, mask)
  }

  // Merging into zero frees a gather from waiting for its destination's old value.
  static Reg gather(const T* base, const std::uint32_t* offsets) {
    const Reg zero = Base::broadcast(0);
    const Reg all = Reg(_mm256_set1_epi32(-1));
    if constexpr (single)
      return _mm256_mask_i32gather_ps(zero, base, load_words(offsets), all, 4);
    else
      return _mm256_mask_i32gather_pd(zero, base, load_words(offsets), all, 8);
  }
  static void gather_words(std::uint32_t* to, const std::uint32_t* base,
                           const std::uint32_t* offsets) {
    const auto* ints = reinterpret_cast<const int*>(base);
    if constexpr (single)
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(to),
                          _mm256_i32gather_epi32(ints, load_words(offsets), 4));
    else
      _mm_storeu_si128(reinterpret_cast<__m128i*>(to),
                       _mm_i32gather_epi32(ints, load_words(offsets), 4));
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    if constexpr (single) {
      const __m256i shared = _mm256_and_si256(load_words(words), _mm256_set1_epi32(probe));
      return Base::bits(Mask(_mm256_cmpeq_epi32(shared, _mm256_setzero_si256()))) ^ 255;
    } else {
      return Sse4<float>::bits_matching(words, probe);
    }
  }
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    if constexpr (single) {
      static constexpr PackingShuffles<8, 1> shuffles;
      const __m256i order = _mm256_cvtepu8_epi32(
          _mm_loadl_epi64(reinterpret_cast<const __m128i*>(shuffles.order[chosen & 255])));
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(to),
                          _mm256_permutevar8x32_epi32(load_words(words), order));
      return __builtin_popcount(chosen & 255);
    } else {
      return Sse4<float>::compress(to, words, chosen);
    }
  }

 private:
  static auto load_words(const std::uint32_t* words) {
    if constexpr (single)
      return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words));
    else
      return _mm_loadu_si128(reinterpret_cast<const __m128i*>(words));
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
