#include "kernels/host/arithmetic_mode.hpp"

#include <limits>

namespace forcebench {

namespace {

const std::fenv_t& kernel_mode() {
  static const std::fenv_t mode = [] {
    std::fenv_t present{};
    std::fegetenv(&present);
    return present;
  }();
  return mode;
}

}  // namespace

void enter_strict_mode() {
  kernel_mode();
  std::fesetenv(FE_DFL_ENV);
}

bool flushes_subnormals() {
  const volatile double least_normal = std::numeric_limits<double>::min();
  const volatile double half = least_normal / 2;
  return half * 2 != least_normal;
}

ArithmeticMode ArithmeticMode::of_kernels() { return ArithmeticMode(&kernel_mode()); }

ArithmeticMode::ArithmeticMode(const std::fenv_t* mode) {
  std::fegetenv(&before_);
  std::fesetenv(mode);
}

ArithmeticMode::~ArithmeticMode() { std::fesetenv(&before_); }

}  // namespace forcebench
