#pragma once

#include <memory>
#include <utility>

#include "kernels/interface/kernel.hpp"

namespace forcebench {

// Passes the calls of a run on to another kernel. A subclass overrides those it watches or spoils.
class ForwardingKernel : public Kernel {
 public:
  explicit ForwardingKernel(std::unique_ptr<Kernel> inner) : inner_(std::move(inner)) {}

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

}  // namespace forcebench
