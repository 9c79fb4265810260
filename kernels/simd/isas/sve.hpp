#pragma once

#include <arm_sve.h>

#include <cstddef>
#include <type_traits>

#include "kernels/simd/isas/scalar.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The vector length is fixed when compiling, because tiles and lists are shaped by it and the loops
// keep registers in arrays and structs.
inline constexpr int sve_bytes = __ARM_FEATURE_SVE_BITS / 8;

using Predicate __attribute__((arm_sve_vector_bits(__ARM_FEATURE_SVE_BITS))) = svbool_t;

// SVE. A Width below the register's uses its lowest lanes, and the others hold anything: that is
// how a Half needs no register of its own kind.
template <class T, int Width = sve_bytes / sizeof(T)>
struct Sve {
  static constexpr bool single = sizeof(T) == 4;
  using Real = T;
  using Reg [[gnu::vector_size(sve_bytes)]] = T;
  using Mask = Predicate;
  static constexpr int width = Width;
  static constexpr int estimate_bits = 8;
  // In an `omp simd` reduction, GCC 12 loads two vectors of partial sums from one address.
  static constexpr Features features{
      .blend = true, .fma = true, .slow_divider = true, .miscompiles_omp_reductions = true};

  static Reg broadcast(T value) {
    if constexpr (single)
      return svdup_n_f32(value);
    else
      return svdup_n_f64(value);
  }
  static Reg load(const T* from) { return svld1(used(), from); }
  static void store(T* to, Reg a) { svst1(used(), to, z(a)); }

  static Reg fma(Reg a, Reg b, Reg c) { return svmla_x(all(), z(c), z(a), z(b)); }
  static Reg fms(Reg a, Reg b, Reg c) { return svnmls_x(all(), z(c), z(a), z(b)); }
  static Reg fnma(Reg a, Reg b, Reg c) { return svmls_x(all(), z(c), z(a), z(b)); }
  // These forms give b where a is NaN, as Scalar's do.
  static Reg min(Reg a, Reg b) { return svminnm_x(all(), z(a), z(b)); }
  static Reg max(Reg a, Reg b) { return svmaxnm_x(all(), z(a), z(b)); }
  static Reg sqrt(Reg a) { return svsqrt_x(all(), z(a)); }
  static Reg reciprocal_estimate(Reg a) { return svrecpe(z(a)); }
  static Reg inverse_sqrt_estimate(Reg a) { return svrsqrte(z(a)); }

  static Mask less(Reg a, Reg b) { return svcmplt(used(), z(a), z(b)); }
  static Mask both(Mask a, Mask b) { return svand_b_z(a, a, b); }
  static Mask either(Mask a, Mask b) { return svorr_b_z(all(), a, b); }
  static Mask mask_from_bits(std::uint32_t bits) {
    if (__builtin_constant_p(bits) && bits == ~0U) return used();
    return svcmpne(used(), svand_x(all(), lane_bits<Word>(), Word{bits}), Word{0});
  }
  static Mask first_lanes(std::size_t count) {
    static_assert(Width * sizeof(T) == sve_bytes);
    return lanes_below<T>(count);
  }
  static std::uint32_t bits(Mask mask) { return svorv(mask, lane_bits<Word>()); }
  static Reg keep(Mask mask, Reg a) { return select(mask, a, broadcast(0)); }
  static Reg select(Mask mask, Reg if_on, Reg if_off) { return svsel(mask, z(if_on), z(if_off)); }

  static T sum(Reg a) { return svaddv(used(), z(a)); }
  static void store_sums(T* to, Reg x, Reg y, Reg z) {
    Scalar<T>::store_sums(to, sum(x), sum(y), sum(z));
  }

  static Reg gather(const T* base, const std::uint32_t* offsets) {
    return svld1_gather_index(used(), base, load_offsets(offsets));
  }
  static void gather_words(std::uint32_t* to, const std::uint32_t* base,
                           const std::uint32_t* offsets) {
    svst1(used_words(), to, svld1_gather_index(used_words(), base, load_words(offsets)));
  }
  static void scatter(T* base, const std::uint32_t* offsets, Mask mask, Reg a) {
    svst1_scatter_index(mask, base, load_offsets(offsets), z(a));
  }
  // SVE has no conflict instruction before SVE2. Rotations by up to half the width pair all lanes.
  static bool has_conflict(const std::uint32_t* offsets) {
    const svuint32_t words = load_words(offsets);
    const svuint32_t next_lane = svand_x(all(), svindex_u32(1, 1), std::uint32_t{Width - 1});
    svuint32_t rotated = words;
    svbool_t equal = svpfalse();
    for (int turn = 0; turn < Width / 2; ++turn) {
      rotated = svtbl(rotated, next_lane);
      equal = svorr_b_z(all(), equal, svcmpeq(used_words(), words, rotated));
    }
    return svptest_any(all(), equal);
  }

  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    const svuint32_t shared = svand_x(all(), load_words(words), probe);
    return svorv(svcmpne(used_words(), shared, 0U), lane_bits<std::uint32_t>());
  }
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    const svbool_t mask = Sve<float, Width>::mask_from_bits(chosen);
    svst1(used_words(), to, svcompact(mask, load_words(words)));
    return static_cast<int>(svcntp_b32(mask, mask));
  }

  using Half = Sve<T, (Width + 1) / 2>;
  using Wide = Sve<double, (Width + 1) / 2>;
  static Reg low(Reg a) { return a; }
  static Reg high(Reg a) { return svext(z(a), z(a), Width / 2); }
  // The conversion reads every other f32.
  static auto widen_low(Reg a) {
    return typename Wide::Reg(svcvt_f64_x(all(), svzip1(z(a), z(a))));
  }
  static auto widen_high(Reg a) { return widen_low(high(a)); }
  static Reg join(Reg low, Reg high) {
    return svsplice(lanes_below<T>(Width / 2), z(low), z(high));
  }
  static Reg load_twice(const T* from) {
    if constexpr (Width * sizeof(T) == 32) {
      return svld1rq(all(), from);
    } else {
      const Reg half = Half::load(from);
      return join(half, half);
    }
  }

 private:
  using Word = std::conditional_t<single, std::uint32_t, std::uint64_t>;

  // As the type by which the intrinsics are overloaded.
  static auto z(Reg a) {
    if constexpr (single)
      return svfloat32_t(a);
    else
      return svfloat64_t(a);
  }

  template <class Lane>
  static svbool_t lanes_below(std::uint64_t count) {
    return sizeof(Lane) == 4 ? svwhilelt_b32_u64(0, count) : svwhilelt_b64_u64(0, count);
  }
  static svbool_t all() { return svptrue_b8(); }
  static svbool_t used() { return Width * sizeof(T) == sve_bytes ? all() : lanes_below<T>(Width); }
  static svbool_t used_words() { return lanes_below<std::uint32_t>(Width); }

  // Bit k in lane k.
  template <class Lane>
  static auto lane_bits() {
    if constexpr (sizeof(Lane) == 4)
      return svlsl_x(all(), svdup_n_u32(1), svindex_u32(0, 1));
    else
      return svlsl_x(all(), svdup_n_u64(1), svindex_u64(0, 1));
  }

  static svuint32_t load_words(const std::uint32_t* words) { return svld1(used_words(), words); }
  // Each as wide as its lane.
  static auto load_offsets(const std::uint32_t* offsets) {
    if constexpr (single)
      return load_words(offsets);
    else
      return svld1uw_u64(used(), offsets);
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
