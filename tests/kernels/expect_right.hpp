#pragma once

#include <gtest/gtest.h>

#include "kernels/judge/check.hpp"
#include "tests/kernels/faulty_emulator.hpp"

namespace forcebench {

inline void expect_right(const KernelInfo& info, Kernel& kernel, const System& system,
                         const Reference& reference) {
  const CheckResult result = check_kernel(info, kernel, system, reference);
  if (vpconflictd_is_faulty() && info.isa == Isa::avx512 &&
      info.axes.find("conflict:detect") != std::string::npos)
    return;
  EXPECT_TRUE(result.passed()) << info.name() << ": " << result.failure;
}

}  // namespace forcebench
