#pragma once

// Simd<float> and Simd<double>: the back ends of the ISA that this file is being compiled for.

#include <type_traits>

#include "kernels/interface/precision.hpp"
#include "kernels/simd/isas/portable.hpp"
#include FORCEBENCH_BACK_END_HEADER

namespace forcebench::FORCEBENCH_ISA {

template <class T>
using Simd = FORCEBENCH_BACK_END<T>;

template <Precision P>
using SimdFor = Simd<RealOf<P>>;

}  // namespace forcebench::FORCEBENCH_ISA
