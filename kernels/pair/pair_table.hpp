#pragma once

#include <algorithm>
#include <memory>

#include "kernels/host/aligned_vector.hpp"
#include "kernels/interface/precision.hpp"
#include "kernels/pair/formula_constants.hpp"
#include "systems/setup/pair_coefficients.hpp"

namespace forcebench {

using SharedValues = std::shared_ptr<const std::vector<double>>;

// A system's potential as its formula takes it, before rounding.
struct PairTable {
  double cutoff = 0;
  std::size_t type_count = 1;     // 1 also where all types are alike.
  std::vector<double> entries{};  // By pair of types.
  SharedValues force_rows{}, energy_rows{};
  bool shifted = false;

  std::size_t entry_values() const { return entries.size() / (type_count * type_count); }

  // For a formula with pair cutoffs. `coefficients_of` gives three, from a pair's values.
  static PairTable of(const auto& potential, double system_cutoff, auto coefficients_of) {
    PairTable table{.type_count = potential.pairs.type_count, .shifted = potential.shifted};
    for (const auto& pair : potential.pairs.entries) {
      const std::array<double, max_entry_values - 1> own = coefficients_of(pair.values);
      const double cutoff = std::min(pair.cutoff, system_cutoff);
      table.entries.insert(table.entries.end(), {own[0], own[1], own[2], cutoff * cutoff});
      table.cutoff = std::max(table.cutoff, cutoff);
    }
    std::vector<double>& all = table.entries;
    if (std::equal(all.begin() + max_entry_values, all.end(), all.begin())) {
      table.type_count = 1;
      all.resize(max_entry_values);
    }
    return table;
  }
};

using TabulatePairs = PairTable (*)(const System& system);

// Values in the type of a precision's arithmetic.
class RoundedValues {
 public:
  void assign(std::span<const double> values, Precision precision);
  // Does nothing if it has these already.
  void follow(const SharedValues& values, Precision precision);

  const void* data() const;
  std::size_t bytes() const { return bytes_of(floats_, doubles_); }

 private:
  SharedValues source_;
  AlignedVector<float> floats_;
  AlignedVector<double> doubles_;
};

// Keeps a table for the loops of one kernel.
class RoundedPairTable {
 public:
  void follow(const PairTable& table, Precision precision);

  const FormulaConstants& constants() const { return constants_; }
  std::size_t entry_bytes() const { return entries_.bytes(); }
  std::size_t force_row_bytes() const { return force_rows_.bytes(); }

 private:
  FormulaConstants constants_;
  RoundedValues entries_, force_rows_, energy_rows_;
};

}  // namespace forcebench
