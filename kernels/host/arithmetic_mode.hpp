#pragma once

// Linking with -ffast-math or -Ofast makes a program start with subnormals flushed to zero. Kernels
// keep that mode, since it is part of what the flag does to their speed. All else runs without it.

#include <cfenv>

namespace forcebench {

// Puts the calling thread in IEEE 754's default mode. The mode that it had at the first call
// becomes the kernels'.
void enter_strict_mode();

// Of the calling thread.
bool flushes_subnormals();

// Sets the calling thread's mode for its own lifetime, and then undoes whatever was done to it.
class ArithmeticMode {
 public:
  static ArithmeticMode of_kernels();
  explicit ArithmeticMode(const std::fenv_t* mode);
  ArithmeticMode(const ArithmeticMode&) = delete;
  ArithmeticMode& operator=(const ArithmeticMode&) = delete;
  ~ArithmeticMode();

 private:
  std::fenv_t before_{};
};

auto in_kernel_mode(const auto& work) {
  const ArithmeticMode mode = ArithmeticMode::of_kernels();
  return work();
}

}  // namespace forcebench
