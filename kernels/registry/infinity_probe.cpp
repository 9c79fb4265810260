// Compiled with the kernels' flags. Not every flag that rules out infinities defines a macro, but
// each lets the compiler turn this test into `false`.

namespace forcebench::FORCEBENCH_ISA {

bool is_infinite(double value) {
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
  static_cast<void>(value);
  return false;
#else
  return __builtin_isinf(value) != 0;
#endif
}

}  // namespace forcebench::FORCEBENCH_ISA
