#pragma once

#include <memory>
#include <utility>

#include "kernels/interface/forwarding_kernel.hpp"
#include "kernels/registry/registry.hpp"

namespace forcebench {

inline const KernelInfo& default_lj_kernel() {
  return *best_kernel("lj", Precision::f64, [](const KernelInfo&) { return true; });
}

// The default f64 kernel inside a Relay, which is also given `arguments`.
template <class Relay, class... Arguments>
KernelInfo relayed_kernel(Arguments... arguments) {
  KernelInfo info = default_lj_kernel();
  info.make = [make = info.make, arguments...] {
    return std::make_unique<Relay>(make(), arguments...);
  };
  return info;
}

// Its forces are 0.1% too large.
class WrongKernel : public ForwardingKernel {
 public:
  using ForwardingKernel::ForwardingKernel;

  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    ForwardingKernel::get_forces(first_atom, forces);
    for (Vec3& force : forces) force = 1.001 * force;
  }
};

}  // namespace forcebench
