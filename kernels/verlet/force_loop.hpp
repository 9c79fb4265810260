#pragma once

// The Verlet-list force loop, in the variants of Watanabe and Nakagawa, Comput. Phys. Commun. 237
// (2019) 1, and of MD-Bench:
//
//   for each atom i
//     for each vector of its neighbours j
//       measure: load the j-atoms and find their distances
//       apply:   inside the cutoff, f_i += F, and with a half list f_j -= F

#include "kernels/pair/formula.hpp"
#include "kernels/simd/loop_control.hpp"
#include "kernels/verlet/atom_arrays.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator, verlet::Loop Loop, class Formula, bool Table, bool WithTotals>
class VerletLoop {
  using Real = typename S::Real;
  using Atoms = AtomArrays<Real, Accumulator, Loop.layout, Loop.load, Loop.conflict>;

 public:
  FORCEBENCH_FLATTEN static Totals run(const verlet::ForceView& view) {
    VerletLoop loop(view);
    const verlet::ListView list = view.list;
    if constexpr (flat) {
      loop.evaluate(0, list.j_offsets, list.pair_count);
    } else {
      for (std::size_t i = 0; i < list.atom_count; ++i) {
        loop.evaluate((list.first_atom + i) * stride_of(Loop.layout),
                      list.j_offsets + list.row_begin[i], list.row_length[i]);
      }
    }
    const double share = updates_j ? 1 : 0.5;
    return {share * loop.totals_.energy, share * loop.totals_.virial};
  }

 private:
  static constexpr bool flat = Loop.list == verlet::List::pairs;
  static constexpr bool updates_j = Loop.list != verlet::List::full;
  template <class V>
  static constexpr bool by_records = Atoms::template load<V> == verlet::Load::transpose;
  // The i-force as two sums of records, so that the transposed distances need not stay in
  // registers.
  template <class V>
  static constexpr bool sums_records = by_records<V>&& updates_j;
  static_assert(!by_records<S> || (S::width % 4 == 0 && stride_of(Loop.layout) % 4 == 0 && !flat));
  static_assert(!flat || !Atoms::template scatters<S> || Loop.conflict == verlet::Conflict::detect,
                "the pairs of a flat list share atoms");

  // An i-atom in every lane, and its sums so far. A flat list uses only energy and virial.
  template <class V, class Reg = typename V::Reg>
  struct IAtom {
    Reg position[3];  // By records: [0] holds the atom's, once for every four lanes.
    std::uint32_t table_row;
    Reg force[3], energy, virial;
  };

  // A vector of pairs between the two stages.
  template <class V, class Reg = typename V::Reg>
  struct Measured {
    const std::uint32_t* j;
    typename V::Mask live;
    Reg d[3];  // From j to i.
    Records<V> d_records;
    Reg r2;
    Reg entry[entry_values<Formula>];  // Only from a table.
  };

  explicit VerletLoop(const verlet::ForceView& view)
      : atoms_(view),
        list_(view.list),
        cutoff_squared_(view.constants.cutoff_squared),
        constants_(view.constants) {
    for (int c = 0; c < Formula::coefficients; ++c)
      coefficients_[c] = view.constants.first_entry[c];
  }

  // One row. With `tail:scalar`, what does not fill a vector goes through the one-lane loop.
  void evaluate(std::size_t i, const std::uint32_t* j, std::size_t count) {
    if constexpr (Loop.tail == verlet::Tail::scalar && S::width > 1) {
      const std::size_t whole = count - count % S::width;
      sweep<S>(i, j, j + whole);
      sweep<Scalar<Real>>(i, j + whole, j + count);
    } else {
      sweep<S>(i, j, j + count);
    }
  }

  template <class V>
  void sweep(std::size_t i, const std::uint32_t* j, const std::uint32_t* end) {
    if (j == end) return;
    IAtom<V> row = load_row<V>(i);
    if constexpr (Loop.swp && V::width == S::width) {
      run_pipelined(
          measure(row, j, end), [&] { return j + V::width < end; },
          [&] { return measure(row, j += V::width, end); },
          [&](const Measured<V>& pairs) { apply(row, pairs); });
    } else {
      for (; j < end; j += V::width) apply(row, measure(row, j, end));
    }
    store_row(i, row);
  }

  template <class V>
  IAtom<V> load_row(std::size_t i) const {
    IAtom<V> row{};
    if constexpr (by_records<V>) {
      const std::uint32_t same_record[V::width] = {};
      row.position[0] = Records<V>::load(atoms_.positions + i, same_record).reg[0];
    } else {
      for (int k = 0; k < 3; ++k)
        row.position[k] = V::broadcast(atoms_.positions[i + atoms_.component(k)]);
    }
    if constexpr (Table) row.table_row = atoms_.types[i] * atoms_.type_count;
    return row;
  }

  template <class V>
  void store_row(std::size_t i, const IAtom<V>& row) {
    if constexpr (sums_records<V>) {
      Records<V>::add_sum_to(atoms_.forces + i, row.force[0] + row.force[1]);
    } else if constexpr (!flat) {
      Real sums[4];
      V::store_sums(sums, row.force[0], row.force[1], row.force[2]);
      for (int k = 0; k < 3; ++k) atoms_.forces[i + atoms_.component(k)] += sums[k];
    }
    if constexpr (WithTotals) {
      totals_.energy += V::sum(row.energy);
      totals_.virial += V::sum(row.virial);
    }
  }

  const std::uint32_t* i_atoms_beside(const std::uint32_t* j) const {
    return list_.i_offsets + (j - list_.j_offsets);
  }

  // The first stage: all the loads of a vector of pairs, and its distances.
  template <class V>
  Measured<V> measure(const IAtom<V>& row, const std::uint32_t* j, const std::uint32_t* end) const {
    Measured<V> pairs{};
    pairs.j = j;
    pairs.live = Loop.tail == verlet::Tail::mask ? first_lanes<V>(end - j) : V::mask_from_bits(~0U);
    if constexpr (by_records<V>) {
      // Subtracts whole records, and only then turns them into components.
      pairs.d_records = Records<V>::load(atoms_.positions, j);
      for (auto& record : pairs.d_records.reg) record = row.position[0] - record;
      Records<V> components = pairs.d_records.transposed();
      for (int k = 0; k < 3; ++k) pairs.d[k] = components.reg[k];
    } else {
      for (int k = 0; k < 3; ++k) {
        const Real* const base = atoms_.positions + atoms_.component(k);
        const auto i_position =
            flat ? Atoms::template fetch<V>(base, i_atoms_beside(j)) : row.position[k];
        pairs.d[k] = i_position - Atoms::template fetch<V>(base, j);
      }
    }
    pairs.r2 =
        V::fma(pairs.d[2], pairs.d[2], V::fma(pairs.d[1], pairs.d[1], pairs.d[0] * pairs.d[0]));
    if constexpr (Table) look_up(row, pairs);
    return pairs;
  }

  // Each pair's coefficients, by the types of its two atoms.
  template <class V>
  void look_up(const IAtom<V>& row, Measured<V>& pairs) const {
    std::uint32_t entries[V::width];
    atoms_.template fetch_types<V>(entries, pairs.j);
    const Real* table = atoms_.table;
    if constexpr (flat) {
      std::uint32_t i_types[V::width];
      atoms_.template fetch_types<V>(i_types, i_atoms_beside(pairs.j));
      for (int lane = 0; lane < V::width; ++lane)
        entries[lane] += i_types[lane] * atoms_.type_count;
    } else {
      table += row.table_row;
    }
    if constexpr (by_records<V> && entry_values<Formula> == 4) {
      load_transposed<V>(table, entries, pairs.entry);
    } else {
      for (int c = 0; c < entry_values<Formula>; ++c)
        pairs.entry[c] = Atoms::template fetch<V>(table + c, entries);
    }
  }

  // The second stage: the physics, and all the stores.
  template <class V>
  void apply(IAtom<V>& row, const Measured<V>& pairs) const {
    typename V::Reg cutoff_squared = V::broadcast(cutoff_squared_);
    if constexpr (Table && Formula::pair_cutoffs)
      cutoff_squared = pairs.entry[Formula::coefficients];
    auto interacts = V::less(pairs.r2, cutoff_squared);
    if constexpr (Loop.tail == verlet::Tail::mask) interacts = V::both(interacts, pairs.live);
    typename V::Reg coefficients[Formula::coefficients];
    for (int c = 0; c < Formula::coefficients; ++c)
      coefficients[c] = Table ? pairs.entry[c] : V::broadcast(coefficients_[c]);
    PairTerms<V> terms;
    if constexpr (WithTotals) {
      terms = shifted_terms<Formula, V, Loop.reciprocal>(pairs.r2, cutoff_squared, interacts,
                                                         coefficients, constants_);
    } else {
      terms = Formula::template terms<V, Loop.reciprocal>(pairs.r2, interacts, coefficients,
                                                          constants_);
    }
    const auto factor = terms.force_over_r;

    // The i-force stays in registers, unless the list is flat. A half list also updates j.
    if constexpr (sums_records<V>) {
      Records<V> factors = Records<V>::spread(factor);
      for (int r = 0; r < 4; ++r)
        row.force[r % 2] = V::fma(factors.reg[r], pairs.d_records.reg[r], row.force[r % 2]);
      atoms_.subtract_forces(pairs.j, factors, pairs.d_records);
    } else {
      if constexpr (flat) {
        atoms_.template subtract_forces<V>(i_atoms_beside(pairs.j), pairs.live,
                                           V::broadcast(0) - factor, pairs.d);
      } else {
        for (int k = 0; k < 3; ++k) row.force[k] = V::fma(factor, pairs.d[k], row.force[k]);
      }
      if constexpr (updates_j)
        atoms_.template subtract_forces<V>(pairs.j, pairs.live, factor, pairs.d);
    }
    if constexpr (WithTotals) {
      row.energy = row.energy + terms.energy;
      row.virial = V::fma(factor, pairs.r2, row.virial);
    }
  }

  const Atoms atoms_;
  const verlet::ListView list_;
  const Real cutoff_squared_;
  const FormulaConstants constants_;
  Real coefficients_[Formula::coefficients];  // Where all types are alike.
  Totals totals_{0, 0};
};

}  // namespace forcebench::FORCEBENCH_ISA
