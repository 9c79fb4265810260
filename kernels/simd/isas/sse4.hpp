#pragma once

#include "kernels/simd/isas/packing_shuffles.hpp"
#include "kernels/simd/isas/sse2.hpp"

namespace forcebench::FORCEBENCH_ISA {

// SSE4.1.
template <class T>
struct Sse4 : Sse2<T> {
  static constexpr Features features{.blend = true};
  using Base = Sse2<T>;
  using typename Base::Mask;
  using typename Base::Reg;
  using Wide = Sse4<double>;

  static Reg select(Mask mask, Reg if_on, Reg if_off) {
    FORCEBENCH_PS_OR_PD(_mm_blendv, if_off, if_on, mask)
  }

  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    if constexpr (Base::single) {
      static constexpr PackingShuffles<4, 4> shuffles;
      const __m128i loaded = _mm_loadu_si128(reinterpret_cast<const __m128i*>(words));
      const __m128i order =
          _mm_load_si128(reinterpret_cast<const __m128i*>(shuffles.order[chosen & 15]));
      _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm_shuffle_epi8(loaded, order));
      return shuffles.count[chosen & 15];
    } else {
      return Base::compress(to, words, chosen);
    }
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
