#pragma once

// What a pair potential gives the cluster family, apart from its calculators.

#include <array>
#include <memory>

#include "kernels/cluster/variant.hpp"
#include "kernels/cluster/weighted_pairs.hpp"
#include "kernels/pair/pair_table.hpp"
#include "kernels/storage/stored_units.hpp"

namespace forcebench::cluster {

// A system's potential in the form that a row's calculators take.
struct TileSetup {
  using Values = std::array<double, max_atom_parameters>;

  int model = 0;  // Which of the row's calculators the system needs.
  double cutoff_squared = 0;
  const void* constants = nullptr;  // That calculator's Constants, kept in the store.
  // Each gives every type its values, and becomes an array of all atoms. A calculator that is
  // `by_pair` has one for each type of i-atom; another has one or none.
  std::vector<std::vector<Values>> arrays{};
  double charge_scale = 0;  // If not 0, an atom's first value is its own charge times this.
  std::vector<std::uint8_t> type_has_lj{};    // Empty unless a loop skips it or is `by_pair`.
  const WeightedPhysics* weighted = nullptr;  // Kept in the store.
  double self_energy = 0;                     // Of all atoms.
  StoredUnits units{};
  double unused_position = far_away;
  std::size_t table_bytes = 0;  // That a force evaluation reads.
};

// Lasts as long as a kernel, so that tables need not be made for every search.
class TileStore {
 public:
  template <class T>
  T& get() {
    if (!kept_) kept_ = std::make_shared<T>();
    return *static_cast<T*>(kept_.get());
  }

 private:
  std::shared_ptr<void> kept_;
};

struct Physics {
  const char* potential;
  // Throws InputError if the kernels cannot take the system.
  TileSetup (*set_up)(const System& system, const CompiledVariant& row, TileStore& store);
  std::array<const char*, 3> roles{"one-type", "mixture", "by-pair"};  // Of the models' loops.
  // As KernelInfo::model_error.
  double f32_model_error = 0;
  double f64_model_error = 0;
};

// For the calculators of formula_calculators.hpp.
TileSetup set_up_formula(const PairTable& table, Precision precision, TileStore& store);

template <TabulatePairs Tabulate>
TileSetup set_up_formula(const System& system, const CompiledVariant& row, TileStore& store) {
  return set_up_formula(Tabulate(system), row.precision, store);
}

}  // namespace forcebench::cluster
