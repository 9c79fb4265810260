#include "kernels/cuda/potential.hpp"

#include <numeric>

#include "potentials/lj/parameters.hpp"
#include "potentials/tersoff/parameters.hpp"
#include "potentials/water/parameters.hpp"
#include "systems/core/error.hpp"

namespace forcebench::cuda {

void DevicePotential::follow(const System& system) {
  view_ = {};
  view_.kind_count = system.type_count();
  kind_of_type_.resize(system.type_count());
  std::iota(kind_of_type_.begin(), kind_of_type_.end(), 0);
  self_energy_ = 0;
  view_.cutoff_squared = system.cutoff * system.cutoff;
  table_.assign((this->*take_)(system), precision_);
  view_.table = table_.address();
}

std::vector<double> DevicePotential::take_lennard_jones(const System& system) {
  const PairTable pairs = lj::tabulate(system);
  if (pairs.shifted || pairs.entry_values() != 2) {
    throw InputError(
        "the CUDA kernels have one cutoff for all pairs, and no shift of the energy; give --cutoff "
        "and --shift no");
  }
  view_.lj = {.scale = pairs.entries[0], .offset = pairs.entries[1]};
  if (pairs.type_count == 1) return {};

  view_.physics = PairPhysics::lj_table;
  std::vector<double> table;
  for (std::size_t k = 0; k < pairs.entries.size(); k += 2)
    table.insert(table.end(), {pairs.entries[k], pairs.entries[k + 1], 0, 0});
  return table;
}

std::vector<double> DevicePotential::take_water(const System& system) {
  const ChargedParameters pair = ChargedParameters::of(system);
  view_.charged = pair.constants;
  view_.kind_count = pair.by_pair.size();
  self_energy_ = pair.self_energy;
  const Coulomb coulomb = system.potential.as<Water>().coulomb;
  view_.physics = coulomb == Coulomb::ewald ? PairPhysics::ewald : PairPhysics::reaction_field;
  if (coulomb == Coulomb::ewald_table) {
    view_.physics = PairPhysics::ewald_table;
    const EwaldTables tables = EwaldTables::of(pair.constants);
    force_table_.assign(tables.force, precision_);
    energy_table_.assign(tables.energy, precision_);
    view_.charged.coulomb.force_table = force_table_.address();
    view_.charged.coulomb.energy_table = energy_table_.address();
  }
  std::vector<double> table;
  for (const std::vector<ChargedParameters::Values>& row : pair.by_pair) {
    for (const auto& [charge, c6, c12] : row) table.insert(table.end(), {charge, c6, c12, 0});
  }
  return table;
}

std::vector<double> DevicePotential::take_tersoff(const System& system) {
  const auto& tersoff = system.potential.as<Tersoff>();
  tersoff::Parameters parameters = tersoff::Parameters::of(tersoff);
  view_.kind_count = parameters.constants.element_count;
  view_.stretches = parameters.constants.stretches;
  kind_of_type_ = tersoff.element_of_type;
  return std::move(parameters.entries);
}

}  // namespace forcebench::cuda
