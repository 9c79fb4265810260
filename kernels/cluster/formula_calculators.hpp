#pragma once

// The two calculators of any formula with pair cutoffs; force_loop.hpp says what a calculator is.

#include "kernels/cluster/variant.hpp"
#include "kernels/pair/formula.hpp"
#include "kernels/simd/table.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, Reciprocal Method, class Formula>
class OneTypeCalculator {
 public:
  using Reg = typename S::Reg;
  using Constants = FormulaConstants;
  static constexpr int atom_parameters = 0;
  struct Prepared {};

  explicit OneTypeCalculator(const Constants& constants) : constants_(constants) {
    for (int c = 0; c < Formula::coefficients; ++c)
      coefficients_[c] = S::broadcast(constants.first_entry[c]);
  }

  Prepared prepare(const Reg* /*i*/) const { return {}; }

  PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts, const Prepared& /*i*/,
                          const Reg* /*j*/) const {
    return shifted_terms<Formula, S, Method>(r2, S::broadcast(constants_.cutoff_squared), interacts,
                                             coefficients_, constants_);
  }

 private:
  Constants constants_;
  Reg coefficients_[Formula::coefficients];
};

// An atom's value is the place of its type in a row of entries. A register holds one i-atom.
template <class S, Reciprocal Method, class Formula>
class MixtureCalculator {
 public:
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Constants = FormulaConstants;
  static constexpr int atom_parameters = 1;
  static_assert(Formula::pair_cutoffs && entry_values<Formula> == max_entry_values);
  struct Prepared {
    const Real* entries;
  };

  explicit MixtureCalculator(const Constants& constants) : constants_(constants) {}

  Prepared prepare(const Reg* i) const {
    Real lanes[S::width];
    S::store(lanes, i[0]);
    return {static_cast<const Real*>(constants_.entries) +
            static_cast<std::uint32_t>(lanes[0]) * constants_.type_count};
  }

  PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts, const Prepared& i,
                          const Reg* j) const {
    Reg entry[max_entry_values];
    if (S::width > 1 && constants_.type_count <= few_types) {
      for (int c = 0; c < max_entry_values; ++c) entry[c] = S::broadcast(i.entries[c]);
      Reg threshold = S::broadcast(max_entry_values - 1);
      for (std::uint32_t type = 1; type < constants_.type_count; ++type) {
        const auto from_here = S::less(threshold, j[0]);
        const Real* const values = i.entries + max_entry_values * type;
        for (int c = 0; c < max_entry_values; ++c)
          entry[c] = S::select(from_here, S::broadcast(values[c]), entry[c]);
        threshold = threshold + S::broadcast(max_entry_values);
      }
    } else {
      std::uint32_t places[S::width];
      store_whole_parts<S>(places, j[0]);
      load_transposed<S>(i.entries, places, entry);
    }
    const auto in_range = S::both(interacts, S::less(r2, entry[Formula::coefficients]));
    return shifted_terms<Formula, S, Method>(r2, entry[Formula::coefficients], in_range, entry,
                                             constants_);
  }

 private:
  // Blending in one type after the other then costs less than a load for each lane.
  static constexpr std::uint32_t few_types = 4;

  Constants constants_;
};

// For cluster_table::Compiler.
template <class Formula>
struct FormulaCalculators {
  template <class S, cluster::Variant V, int Model>
  using Type = std::conditional_t<Model == 0, OneTypeCalculator<S, V.tile.reciprocal, Formula>,
                                  MixtureCalculator<S, V.tile.reciprocal, Formula>>;
  static constexpr bool one_i_atom_per_register = true;
};

}  // namespace forcebench::FORCEBENCH_ISA
