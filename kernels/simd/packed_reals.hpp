#pragma once

// Real numbers kept in an array of words, so that the back ends' compress() can pack them.

#include "kernels/simd/simd.hpp"

namespace forcebench::FORCEBENCH_ISA {

// For vectors of two to sixteen lanes. Places are counted in reals.
template <class S>
class PackedReals {
 public:
  using Reg = typename S::Reg;
  static constexpr std::size_t words_per_real = sizeof(typename S::Real) / sizeof(std::uint32_t);

  explicit PackedReals(std::uint32_t* words) : words_(words) {}

  Reg load(std::size_t place) const {
    Reg a;
    __builtin_memcpy(&a, at(place), sizeof a);
    return a;
  }
  void store(std::size_t place, const Reg& a) const { __builtin_memcpy(at(place), &a, sizeof a); }

  // Packs the chosen lanes of the vector at `from`, and may overwrite a whole vector. `to` is not
  // after `from`, and `chosen` has no bit past the width.
  void compress(std::size_t to, std::size_t from, std::uint32_t chosen) const {
    static_assert(Simd<float>::width == words_per_real * S::width);
    if constexpr (words_per_real == 2) {
      static constexpr DoubledBits doubled;
      chosen = doubled.of[chosen];
    }
    Simd<float>::compress(at(to), at(from), chosen);
  }

 private:
  struct DoubledBits {
    std::uint16_t of[1 << S::width]{};
    constexpr DoubledBits() {
      for (int bits = 1; bits < 1 << S::width; ++bits) of[bits] = 4 * of[bits / 2] + bits % 2 * 3;
    }
  };

  std::uint32_t* at(std::size_t place) const { return words_ + words_per_real * place; }

  std::uint32_t* words_;
};

}  // namespace forcebench::FORCEBENCH_ISA
