#pragma once

#include <memory>

#include "kernels/interface/kernel.hpp"
#include "kernels/interface/precision.hpp"

namespace forcebench {

template <template <Precision> class Family, class... Arguments>
std::unique_ptr<Kernel> make_in_precision(Precision precision, const Arguments&... arguments) {
  if (precision == Precision::f32) return std::make_unique<Family<Precision::f32>>(arguments...);
  if (precision == Precision::mixed)
    return std::make_unique<Family<Precision::mixed>>(arguments...);
  return std::make_unique<Family<Precision::f64>>(arguments...);
}

}  // namespace forcebench
