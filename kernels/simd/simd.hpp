#pragma once

// Simd<float> and Simd<double>: the back ends of the ISA that this file is being compiled for.

#include <type_traits>

#include "kernels/isa.hpp"
#include "kernels/precision.hpp"
#include "kernels/simd/portable.hpp"

#if defined(FORCEBENCH_ISA_AVX512)
#include "kernels/simd/avx512.hpp"
#define FORCEBENCH_BACK_END Avx512<T>
#elif defined(FORCEBENCH_ISA_AVX2)
#include "kernels/simd/avx2.hpp"
#define FORCEBENCH_BACK_END Avx2<T>
#elif defined(FORCEBENCH_ISA_AVX)
#include "kernels/simd/avx.hpp"
#define FORCEBENCH_BACK_END Avx<T>
#elif defined(FORCEBENCH_ISA_SSE4)
#include "kernels/simd/sse4.hpp"
#define FORCEBENCH_BACK_END Sse4<T>
#elif defined(FORCEBENCH_ISA_SSE2)
#include "kernels/simd/sse2.hpp"
#define FORCEBENCH_BACK_END Sse2<T>
#elif defined(FORCEBENCH_ISA_SVE)
#include "kernels/simd/sve.hpp"
#define FORCEBENCH_BACK_END Sve<T>
#elif defined(FORCEBENCH_ISA_NEON)
#include "kernels/simd/neon.hpp"
#define FORCEBENCH_BACK_END Neon<T>
#elif defined(FORCEBENCH_ISA_PORTABLE)
// As wide as AVX-512.
#define FORCEBENCH_BACK_END Portable<T, 64 / sizeof(T)>
#else
#define FORCEBENCH_BACK_END Scalar<T>
#endif

namespace forcebench::FORCEBENCH_ISA {

#if defined(FORCEBENCH_ISA_SVE)
// Each vector length has a namespace of its own.
inline constexpr Isa this_isa = Isa::sve;
#else
inline constexpr Isa this_isa = Isa::FORCEBENCH_ISA;
#endif

template <class T>
using Simd = FORCEBENCH_BACK_END;

template <Precision P>
using SimdFor = Simd<RealOf<P>>;

}  // namespace forcebench::FORCEBENCH_ISA

#undef FORCEBENCH_BACK_END
