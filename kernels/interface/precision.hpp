#pragma once

#include <array>
#include <string_view>
#include <type_traits>

namespace forcebench {

// mixed: f32 arithmetic, f64 accumulation.
enum class Precision { f64, mixed, f32 };

inline constexpr std::array all_precisions{Precision::f64, Precision::mixed, Precision::f32};

// The types of a precision's arithmetic and of its force array.
template <Precision P>
using RealOf = std::conditional_t<P == Precision::f64, double, float>;
template <Precision P>
using AccumulatorOf = std::conditional_t<P == Precision::f32, float, double>;

constexpr std::string_view name_of(Precision precision) {
  return precision == Precision::f64 ? "f64" : (precision == Precision::mixed ? "mixed" : "f32");
}

}  // namespace forcebench
