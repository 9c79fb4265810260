#pragma once

#include <vector>

#include "kernels/cuda/buffer.hpp"
#include "systems/core/system.hpp"

namespace forcebench::cuda {

// A system's potential, with its tables on the device.
class DevicePotential {
 public:
  // Each fills in the view for one potential, and returns its table.
  using Take = std::vector<double> (DevicePotential::*)(const System& system);
  std::vector<double> take_lennard_jones(const System& system);
  std::vector<double> take_water(const System& system);
  std::vector<double> take_tersoff(const System& system);

  DevicePotential(Device& device, Precision precision, Take take)
      : take_(take),
        precision_(precision),
        table_(device),
        force_table_(device),
        energy_table_(device) {}

  void follow(const System& system);

  const PotentialView& view() const { return view_; }
  std::size_t kind_of(std::int32_t type) const { return kind_of_type_[type]; }
  double self_energy() const { return self_energy_; }

 private:
  Take take_;
  Precision precision_;
  PotentialView view_;
  std::vector<std::size_t> kind_of_type_;
  double self_energy_ = 0;
  Buffer table_, force_table_, energy_table_;
};

}  // namespace forcebench::cuda
