#pragma once

// GCC 12 warns about the deliberately undefined vectors in its own AVX-512 headers.
#pragma GCC diagnostic push
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include "kernels/simd/isas/scalar.hpp"

// The body of a function that is one intrinsic: name_ps where T is float, name_pd where it is
// double.
#define FORCEBENCH_PS_OR_PD(name, ...) \
  if constexpr (sizeof(T) == 4) {      \
    return name##_ps(__VA_ARGS__);     \
  } else {                             \
    return name##_pd(__VA_ARGS__);     \
  }

namespace forcebench::FORCEBENCH_ISA {

// __m128 and its kin without their may_alias attribute, which a template argument cannot carry.
template <class T, int Bytes>
struct RegisterOf {
  using Type [[gnu::vector_size(Bytes)]] = T;
};

}  // namespace forcebench::FORCEBENCH_ISA
