#pragma once

#include <string_view>

namespace forcebench {

// The `recip` axis: a division; the hardware's estimate refined to full precision; the bare
// estimate.
enum class Reciprocal { divide, exact, approx };

constexpr std::string_view name_of(Reciprocal method) {
  return method == Reciprocal::divide ? "divide"
                                      : (method == Reciprocal::exact ? "exact" : "approx");
}

}  // namespace forcebench
