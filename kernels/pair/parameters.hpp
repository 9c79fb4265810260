#pragma once

#include <array>
#include <utility>
#include <vector>

#include "kernels/pair/constants.hpp"
#include "systems/system.hpp"

namespace forcebench {

// A system's pair potential in the form that the calculators take.
struct PairParameters {
  PairModel model = PairModel::lj_one_type;
  PairConstants constants;
  // Empty if the model has no per-atom values.
  std::vector<std::array<double, max_atom_parameters>> by_type;

  static PairParameters of(const System& system);
  // Also where all types are alike.
  static PairParameters as_mixture(const System& system);
};

// PairConstants::lj_scale and lj_offset between two types.
std::pair<double, double> lj_scale_and_offset(const LennardJones& lj, std::size_t a, std::size_t b);

}  // namespace forcebench
