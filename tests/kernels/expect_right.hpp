#pragma once

#include <gtest/gtest.h>

#include "kernels/check.hpp"

namespace forcebench {

inline void expect_right(const KernelInfo& info, Kernel& kernel, const System& system,
                         const Reference& reference) {
  const CheckResult result = check_kernel(info, kernel, system, reference);
  EXPECT_TRUE(result.passed()) << info.name() << ": " << result.failure;
}

}  // namespace forcebench
