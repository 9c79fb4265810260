#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "kernels/host/isa.hpp"
#include "tests/kernels/faulty_emulator.hpp"
#include "tests/kernels/simd/expect.hpp"

namespace forcebench {

void expect_near(BackEndName back_end, const char* operation, int lane, double got, double want,
                 double tolerance) {
  if (std::abs(got - want) <= tolerance || testing::Test::HasFailure()) return;
  if (vpconflictd_is_faulty() && std::string_view(operation) == "has_conflict") return;
  ADD_FAILURE() << operation << " on " << back_end.width << " x f" << back_end.real_bits
                << ", lane " << lane << ": " << got << " is off by " << got - want << ", allowed "
                << tolerance;
}

double random_between(double low, double high) {
  static std::mt19937_64 random(1);
  return std::uniform_real_distribution<double>(low, high)(random);
}

bool runs_here(std::string_view back_end) {
  const std::optional<Isa> isa = listed_isa(back_end);
  return isa && cpu_supports(*isa);
}

#define SIMD_TEST(suite, check, isa)                              \
  namespace isa {                                                 \
  void check();                                                   \
  }                                                               \
  TEST(suite, isa) {                                              \
    if (!runs_here(#isa)) GTEST_SKIP() << "this CPU lacks " #isa; \
    isa::check();                                                 \
  }

#define TESTS_OF(isa) SIMD_TEST(SimdOperations, check_simd_operations, isa)
FORCEBENCH_FOR_EACH_BUILT_ISA(TESTS_OF)

}  // namespace forcebench
