#pragma once

#include <cstdint>

// Marks what the CUDA kernels call too.
#if defined(__CUDACC__)
#define FORCEBENCH_DEVICE __host__ __device__
#else
#define FORCEBENCH_DEVICE
#endif

// Everything compiled once per ISA lives in a namespace of that ISA's name, so that the linker
// never swaps in a copy of an inline function that was built for another.
namespace forcebench::FORCEBENCH_ISA {

// What a back end says of itself, beyond the operations that it has. Tables of variants ask for
// these, and never for an ISA's name.
struct Features {
  bool emulated = false;  // Its lanes are loops, so it checks logic and its times mean nothing.
  bool blend = false;     // select() is one instruction.
  bool fma = false;
  bool slow_divider = false;  // Refining an estimate of an f64 root beats a root and a division.
  bool miscompiles_omp_reductions = false;
};

// The one-lane back end. It defines the vocabulary: every other back end has the same members with
// the same meaning in each lane, and its Reg has the operators + - * /.
template <class T>
struct Scalar {
  using Real = T;
  using Reg = T;
  using Mask = bool;
  static constexpr int width = 1;
  static constexpr Features features{};
  // The two estimates are right to this many bits.
  static constexpr int estimate_bits = sizeof(T) == 4 ? 22 : 51;

  FORCEBENCH_DEVICE static Reg broadcast(T value) { return value; }
  // Addresses need no alignment.
  static Reg load(const T* from) { return *from; }
  FORCEBENCH_DEVICE static void store(T* to, Reg a) { *to = a; }

  // a*b + c, a*b - c and c - a*b, rounded once where the ISA has the instruction.
  FORCEBENCH_DEVICE static Reg fma(Reg a, Reg b, Reg c) { return a * b + c; }
  FORCEBENCH_DEVICE static Reg fms(Reg a, Reg b, Reg c) { return a * b - c; }
  FORCEBENCH_DEVICE static Reg fnma(Reg a, Reg b, Reg c) { return c - a * b; }
  FORCEBENCH_DEVICE static Reg min(Reg a, Reg b) { return a < b ? a : b; }
  FORCEBENCH_DEVICE static Reg max(Reg a, Reg b) { return a > b ? a : b; }
  static Reg sqrt(Reg a) {
    if constexpr (sizeof(T) == 4) {
      return __builtin_sqrtf(a);
    } else {
      return __builtin_sqrt(a);
    }
  }
  // For arguments from 1e-37 to 1e37.
  static Reg reciprocal_estimate(Reg a) { return 1 / a; }
  static Reg inverse_sqrt_estimate(Reg a) { return 1 / sqrt(a); }
  // The C library's. Back ends without these get the polynomials of math.hpp.
  static Reg exp(Reg a) { return sizeof(T) == 4 ? __builtin_expf(a) : __builtin_exp(a); }
  static Reg log(Reg a) { return sizeof(T) == 4 ? __builtin_logf(a) : __builtin_log(a); }
  static Reg sin(Reg a) { return sizeof(T) == 4 ? __builtin_sinf(a) : __builtin_sin(a); }

  FORCEBENCH_DEVICE static Mask less(Reg a, Reg b) { return a < b; }
  FORCEBENCH_DEVICE static Mask both(Mask a, Mask b) { return a && b; }
  static Mask either(Mask a, Mask b) { return a || b; }
  // Bit k stands for lane k; bits past the width are ignored.
  FORCEBENCH_DEVICE static Mask mask_from_bits(std::uint32_t bits) { return (bits & 1) != 0; }
  FORCEBENCH_DEVICE static std::uint32_t bits(Mask mask) { return mask ? 1 : 0; }
  // Zero where the mask is off, even if `a` is infinite or NaN there.
  FORCEBENCH_DEVICE static Reg keep(Mask mask, Reg a) { return mask ? a : 0; }
  FORCEBENCH_DEVICE static Reg select(Mask mask, Reg if_on, Reg if_off) {
    return mask ? if_on : if_off;
  }

  static T sum(Reg a) { return a; }
  // Stores the sums of x, y and z; may overwrite a fourth value.
  static void store_sums(T* to, Reg x, Reg y, Reg z) {
    to[0] = x;
    to[1] = y;
    to[2] = z;
  }

  // Lane k is at base[offsets[k]]. Only ISAs with the instructions have these; see indexed.hpp.
  FORCEBENCH_DEVICE static Reg gather(const T* base, const std::uint32_t* offsets) {
    return base[*offsets];
  }
  static void gather_words(std::uint32_t* to, const std::uint32_t* base,
                           const std::uint32_t* offsets) {
    *to = base[*offsets];
  }
  static void scatter(T* base, const std::uint32_t* offsets, Mask mask, Reg a) {
    if (mask) base[*offsets] = a;
  }

  // Which of `width` words share a bit with the probe.
  static std::uint32_t bits_matching(const std::uint32_t* words, std::uint32_t probe) {
    return (*words & probe) != 0 ? 1 : 0;
  }
  // Of `width` words, packs the chosen ones and returns their count; may overwrite `width` words.
  static int compress(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
    *to = *words;
    return static_cast<int>(chosen & 1);
  }
};

// Scalar::compress for back ends with no shuffle for it.
template <int Width>
int compress_lane_by_lane(std::uint32_t* to, const std::uint32_t* words, std::uint32_t chosen) {
  int count = 0;
  for (int k = 0; k < Width; ++k) {
    count += Scalar<float>::compress(to + count, words + k, chosen >> k);
  }
  return count;
}

}  // namespace forcebench::FORCEBENCH_ISA
