#pragma once

#include <array>
#include <string_view>

namespace forcebench {

// mixed: f32 arithmetic, f64 accumulation.
enum class Precision { f64, mixed, f32 };

inline constexpr std::array all_precisions{Precision::f64, Precision::mixed, Precision::f32};

constexpr std::string_view name_of(Precision precision) {
  return precision == Precision::f64 ? "f64" : (precision == Precision::mixed ? "mixed" : "f32");
}

}  // namespace forcebench
