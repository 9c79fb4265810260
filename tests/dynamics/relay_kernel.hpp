#pragma once

#include <memory>
#include <utility>

#include "kernels/registry.hpp"

namespace forcebench {

// Passes every call on to a real kernel. A test overrides the one it wants to watch or spoil.
class RelayKernel : public Kernel {
 public:
  explicit RelayKernel(std::unique_ptr<Kernel> inner) : inner_(std::move(inner)) {}

  void search(const System& system) override { inner_->search(system); }
  void reorder(Atoms& atoms) override { inner_->reorder(atoms); }
  void set_positions(std::size_t first_atom, std::span<const Vec3> positions) override {
    inner_->set_positions(first_atom, positions);
  }
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    inner_->get_forces(first_atom, forces);
  }
  void compute_forces() override { inner_->compute_forces(); }
  Totals compute_forces_and_totals() override { return inner_->compute_forces_and_totals(); }
  std::uint64_t computed_pairs() const override { return inner_->computed_pairs(); }

 private:
  std::unique_ptr<Kernel> inner_;
};

inline const KernelInfo& default_lj_kernel() { return default_kernel(System{}, Precision::f64); }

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
class WrongKernel : public RelayKernel {
 public:
  using RelayKernel::RelayKernel;

  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    RelayKernel::get_forces(first_atom, forces);
    for (Vec3& force : forces) force = 1.001 * force;
  }
};

}  // namespace forcebench
