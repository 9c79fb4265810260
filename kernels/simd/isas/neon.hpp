#pragma once

#include <arm_neon.h>

#include <type_traits>

#include "kernels/simd/isas/packing_shuffles.hpp"
#include "kernels/simd/isas/scalar.hpp"

// The body of a function that is one intrinsic: name_f32 where T is float, name_f64 where it is
// double.
#define FORCEBENCH_F32_OR_F64(name, ...) \
  if constexpr (sizeof(T) == 4) {        \
    return name##_f32(__VA_ARGS__);      \
  } else {                               \
    return name##_f64(__VA_ARGS__);      \
  }

namespace forcebench::FORCEBENCH_ISA {

// AArch64's Advanced SIMD.
template <class T>
struct Neon {
  static constexpr bool single = sizeof(T) == 4;
  using Real = T;
  using Reg = std::conditional_t<single, float32x4_t, float64x2_t>;
  using Mask = std::conditional_t<single, uint32x4_t, uint64x2_t>;
  static constexpr int width = 16 / sizeof(T);
  static constexpr int estimate_bits = 8;
  static constexpr Features features{.blend = true, .fma = true};

  static Reg broadcast(T value) { FORCEBENCH_F32_OR_F64(vdupq_n, value) }
  static Reg load(const T* from) { FORCEBENCH_F32_OR_F64(vld1q, from) }
  static void store(T* to, Reg a) { FORCEBENCH_F32_OR_F64(vst1q, to, a) }

  static Reg fma(Reg a, Reg b, Reg c) { FORCEBENCH_F32_OR_F64(vfmaq, c, a, b) }
  static Reg fms(Reg a, Reg b, Reg c) { return fma(a, b, -c); }
  static Reg fnma(Reg a, Reg b, Reg c) { FORCEBENCH_F32_OR_F64(vfmsq, c, a, b) }
  // These forms give b where a is NaN, as Scalar's do.
  static Reg min(Reg a, Reg b) { FORCEBENCH_F32_OR_F64(vminnmq, a, b) }
  static Reg max(Reg a, Reg b) { FORCEBENCH_F32_OR_F64(vmaxnmq, a, b) }
  static Reg sqrt(Reg a) { FORCEBENCH_F32_OR_F64(vsqrtq, a) }
  static Reg reciprocal_estimate(Reg a) { FORCEBENCH_F32_OR_F64(vrecpeq, a) }
  static Reg inverse_sqrt_estimate(Reg a) { FORCEBENCH_F32_OR_F64(vrsqrteq, a) }

  static Mask less(Reg a, Reg b) { FORCEBENCH_F32_OR_F64(vcltq, a, b) }
  static Mask both(Mask a, Mask b) { return a & b; }
  static Mask either(Mask a, Mask b) { return a | b; }
  static Mask mask_from_bits(std::uint32_t bits) {
    if constexpr (single)
      return vtstq_u32(vdupq_n_u32(bits), lane_bits());
    else
      return vtstq_u64(vdupq_n_u64(bits), lane_bits());
  }
  static std::uint32_t bits(Mask mask) {
    if constexpr (single)
      return vaddvq_u32(mask & lane_bits());
    else
      return vaddvq_u64(mask & lane_bits());
  }
  static Reg keep(Mask mask, Reg a) { return Reg(mask & Mask(a)); }
  static Reg select(Mask mask, Reg if_on, Reg if_off) {
    FORCEBENCH_F32_OR_F64(vbslq, mask, if_on, if_off)
  }

  static T sum(Reg a) { FORCEBENCH_F32_OR_F64(vaddvq, a) }
  static void store_sums(T* to, Reg x, Reg y, Reg z) {
    if constexpr (single) {
      store(to, vpaddq_f32(vpaddq_f32(x, y), vpaddq_f32(z, z)));
    } else {
      store(to, vpaddq_f64(x, y));
      to[2] = sum(z);
    }
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    if constexpr (single)
      return bits(vtstq_u32(vld1q_u32(words), vdupq_n_u32(probe)));
    else
      return bits(vtstq_u64(vmovl_u32(vld1_u32(words)), vdupq_n_u64(probe)));
  }
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    if constexpr (single) {
      static constexpr PackingShuffles<4, 4> shuffles;
      const uint8x16_t order = vld1q_u8(shuffles.order[chosen & 15]);
      vst1q_u32(to, uint32x4_t(vqtbl1q_u8(uint8x16_t(vld1q_u32(words)), order)));
      return shuffles.count[chosen & 15];
    } else {
      return compress_lane_by_lane<width>(to, words, chosen);
    }
  }

  // There is no Half; f32 has Wide.
  using Wide = Neon<double>;
  static auto widen_low(Reg a) { return vcvt_f64_f32(vget_low_f32(a)); }
  static auto widen_high(Reg a) { return vcvt_high_f64_f32(a); }

 private:
  static Mask lane_bits() {
    if constexpr (single)
      return Mask{1, 2, 4, 8};
    else
      return Mask{1, 2};
  }
};

}  // namespace forcebench::FORCEBENCH_ISA

#undef FORCEBENCH_F32_OR_F64
