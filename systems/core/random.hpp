#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

#include "systems/core/vec3.hpp"

namespace forcebench {

// A 64-bit linear congruential generator with Knuth's MMIX constants. The standard library's
// distributions would give other numbers with another compiler.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // In [0, 1).
  double uniform() {
    state_ = state_ * multiplier + increment;
    return static_cast<double>(state_ >> 11) * 0x1p-53;
  }
  // Mean 0, variance 1.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }
  Vec3 uniform_vector() { return {uniform(), uniform(), uniform()}; }
  Vec3 normal_vector() { return {normal(), normal(), normal()}; }

  // As after this many calls of uniform(); normal() makes two.
  Random skipped(std::uint64_t draws) const {
    std::uint64_t state = state_;
    for (std::uint64_t a = multiplier, c = increment; draws != 0; draws /= 2, c *= a + 1, a *= a) {
      if (draws % 2 != 0) state = state * a + c;
    }
    return Random(state);
  }

 private:
  static constexpr std::uint64_t multiplier = 6364136223846793005U;
  static constexpr std::uint64_t increment = 1442695040888963407U;

  std::uint64_t state_;
};

}  // namespace forcebench
