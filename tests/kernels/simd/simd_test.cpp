#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "kernels/built_isas.hpp"
#include "kernels/isa.hpp"
#include "tests/kernels/simd/expect.hpp"

namespace forcebench {

void expect_near(BackEndName back_end, const char* operation, int lane, double got, double want,
                 double tolerance) {
  if (std::abs(got - want) <= tolerance || testing::Test::HasFailure()) return;
  ADD_FAILURE() << operation << " on " << back_end.width << " x f" << back_end.real_bits
                << ", lane " << lane << ": " << got << " is off by " << got - want << ", allowed "
                << tolerance;
}

double random_between(double low, double high) {
  static std::mt19937_64 random(1);
  return std::uniform_real_distribution<double>(low, high)(random);
}

#define SIMD_TEST(suite, check, isa)                                     \
  namespace isa {                                                        \
  void check();                                                          \
  }                                                                      \
  TEST(suite, isa) {                                                     \
    if (!cpu_supports(Isa::isa)) GTEST_SKIP() << "this CPU lacks " #isa; \
    isa::check();                                                        \
  }

#define TESTS_OF(isa) SIMD_TEST(SimdOperations, check_simd_operations, isa)
FORCEBENCH_FOR_EACH_BUILT_ISA(TESTS_OF)

}  // namespace forcebench
