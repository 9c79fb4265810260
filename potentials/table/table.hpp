#pragma once

#include "kernels/pair/pair_table.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "potentials/table/grid.hpp"

namespace forcebench {

// A pair potential that is given as tables of energy and force.
struct Tabulated final : PairPotential {
  struct Values {
    std::shared_ptr<const table::Section> section;
    std::shared_ptr<const table::Grid> grid{};
    std::size_t first_value = 0;  // Of the grid's rows.
  };

  explicit Tabulated(ByPair<Values> pairs) : pairs(std::move(pairs)) {}

  // Makes the grids and the rows, once every pair has its section and cutoff. Throws InputError.
  void resample(const table::Resampling& resampling);

  std::string_view name() const override { return "table"; }
  // Throws InputError for a pair that is nearer than its table's start.
  PairTerms terms(const AtomPair& pair) const override;
  double own_cutoff(std::int32_t a, std::int32_t b) const override { return pairs(a, b).cutoff; }

  ByPair<Values> pairs;
  // For kernels: a row of NaN before each grid's start, then each step's cubic from its constant
  // up.
  SharedValues force_rows{}, energy_rows{};
};

}  // namespace forcebench
