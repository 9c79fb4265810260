#pragma once

// The cluster-pair force loop of Pall and Hess, Comput. Phys. Commun. 184 (2013) 2641:
//
//   for each entry: load its m i-atoms and shift them
//     for each of its j-clusters: load the n j-atoms
//       for all m x n pairs inside the cutoff: f_i += F, and with a half list f_j -= F

#include "kernels/cluster/packing.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator, cluster::Tile Tile, class Calculator, bool WithTotals>
class ClusterLoop {
 public:
  [[gnu::flatten]] static Totals run(const cluster::ForceView& view) {
    ClusterLoop loop(view);
    const cluster::Entry* const end = view.entries + view.entry_count;
    for (const cluster::Entry* entry = view.entries; entry != end; ++entry) loop.evaluate(*entry);
    const double share = half ? 1 : 0.5;
    return {share * loop.totals_.energy, share * loop.totals_.virial};
  }

 private:
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Pack = Packed<S, Tile.packing>;
  static constexpr int n = Pack::n;
  static constexpr int registers = Tile.m / Pack::rows;
  static constexpr int parameter_count = Calculator::atom_parameters;
  static constexpr bool half = Tile.list == ListKind::half;
  static constexpr bool in_place = Pack::updates_in_place && std::is_same_v<Real, Accumulator>;
  static_assert(Tile.m % Pack::rows == 0 && registers * S::width <= 64);

  // An entry's i-atoms, and its sums so far.
  struct Rows {
    Reg position[registers][3];
    typename Calculator::Prepared parameters[registers];
    Reg force[registers][3];
    Reg energy, virial;
  };

  explicit ClusterLoop(const cluster::ForceView& view)
      : calculator_(view.constants),
        cutoff_squared_(S::broadcast(view.constants.cutoff_squared)),
        positions_(static_cast<const Real*>(view.positions)),
        parameters_(static_cast<const Real*>(view.parameters)),
        forces_(static_cast<Accumulator*>(view.forces)),
        shifts_(static_cast<const Real*>(view.shifts)),
        next_j_(view.j_offsets),
        next_mask_(view.masks) {}

  // From the entry's first i-atom. Rows span several clusters only where m > n.
  static constexpr int offset_of_row(int row) { return row / n * (3 * n) + row % n; }

  void evaluate(const cluster::Entry entry) {
    Rows rows = load_rows(entry);
    const std::uint32_t* const masked_end =
        next_j_ + std::size_t{entry.masked_steps} * Pack::clusters;
    const std::uint32_t* const end = masked_end + std::size_t{entry.plain_steps} * Pack::clusters;
    for (; next_j_ != masked_end; next_j_ += Pack::clusters) step<true>(rows, *next_mask_++);
    for (; next_j_ != end; next_j_ += Pack::clusters) step<false>(rows, 0);
    store_rows(entry, rows);
  }

  Reg load_i(const Real* first, int first_row) const {
    Real values[Pack::rows];
    for (int row = 0; row < Pack::rows; ++row) values[row] = first[offset_of_row(first_row + row)];
    return Pack::spread_i(values);
  }

  Rows load_rows(const cluster::Entry& entry) const {
    const Real* const shift = shifts_ + entry.shift_offset;
    Rows rows;
    rows.energy = rows.virial = S::broadcast(0);
    for (int r = 0; r < registers; ++r) {
      const int row = r * Pack::rows;
      for (int k = 0; k < 3; ++k) {
        rows.position[r][k] =
            load_i(positions_ + entry.i_offset + k * n, row) + S::broadcast(shift[k]);
        rows.force[r][k] = S::broadcast(0);
      }
      // An unused i-slot must not meet an unused j-slot at distance zero.
      if constexpr (Tile.m > 1)
        rows.position[r][0] = S::min(rows.position[r][0], S::broadcast(cluster::far_away / 2));
      Reg parameters[parameter_count + 1];
      for (int p = 0; p < parameter_count; ++p)
        parameters[p] = load_i(parameters_ + entry.i_offset + p * n, row);
      rows.parameters[r] = calculator_.prepare(parameters);
    }
    return rows;
  }

  template <class T>
  StepClusters<T> j_clusters_in(T* array) const {
    return {array + next_j_[0], array + next_j_[Pack::clusters - 1]};
  }

  template <bool Masked>
  void step(Rows& rows, std::uint64_t mask) const {
    const auto j_positions = j_clusters_in(positions_);
    const auto j_forces = j_clusters_in(forces_);
    Reg position[3], parameters[parameter_count + 1], force[3];
    for (int k = 0; k < 3; ++k) {
      position[k] = Pack::load_j(j_positions, k * n);
      if constexpr (half && in_place)
        force[k] = Pack::load_j(j_forces, k * n);
      else
        force[k] = S::broadcast(0);
    }
    for (int p = 0; p < parameter_count; ++p)
      parameters[p] = Pack::load_j(j_clusters_in(parameters_), p * n);

    for (int r = 0; r < registers; ++r) {
      Reg d[3];
      for (int k = 0; k < 3; ++k) d[k] = rows.position[r][k] - position[k];
      const Reg r2 = S::fma(d[2], d[2], S::fma(d[1], d[1], d[0] * d[0]));
      auto interacts = S::less(r2, cutoff_squared_);
      if constexpr (Masked)
        interacts = S::both(interacts, S::mask_from_bits(mask >> (r * S::width)));
      const auto pair = calculator_(r2, interacts, rows.parameters[r], parameters);
      for (int k = 0; k < 3; ++k) {
        rows.force[r][k] = S::fma(pair.force_over_r, d[k], rows.force[r][k]);
        force[k] = S::fnma(pair.force_over_r, d[k], force[k]);
      }
      if constexpr (WithTotals) {
        rows.energy = rows.energy + pair.energy;
        rows.virial = S::fma(pair.force_over_r, r2, rows.virial);
      }
    }

    for (int k = 0; k < 3; ++k) {
      if constexpr (half && in_place)
        Pack::store_j(j_forces, k * n, force[k]);
      else if constexpr (half)
        Pack::add_j(j_forces, k * n, force[k]);
    }
  }

  void store_rows(const cluster::Entry& entry, const Rows& rows) {
    Accumulator* const force = forces_ + entry.i_offset;
    Real sums[Tile.m][4];
    for (int r = 0; r < registers; ++r) Pack::store_i_sums(sums + r * Pack::rows, rows.force[r]);
    for (int row = 0; row < Tile.m; ++row) {
      for (int k = 0; k < 3; ++k) force[offset_of_row(row) + k * n] += sums[row][k];
    }
    if constexpr (WithTotals) {
      totals_.energy += S::sum(rows.energy);
      totals_.virial += S::sum(rows.virial);
    }
  }

  const Calculator calculator_;
  const Reg cutoff_squared_;
  const Real* const positions_;
  const Real* const parameters_;
  Accumulator* const forces_;
  const Real* const shifts_;
  const std::uint32_t* next_j_;
  const std::uint64_t* next_mask_;
  Totals totals_{0, 0};
};

}  // namespace forcebench::FORCEBENCH_ISA
