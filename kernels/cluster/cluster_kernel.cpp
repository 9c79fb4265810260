#include "kernels/cluster/cluster_kernel.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "kernels/atom_store.hpp"
#include "kernels/cluster/inner_list.hpp"
#include "kernels/cluster/list_rows.hpp"
#include "kernels/cluster/pair_list.hpp"
#include "kernels/in_precision.hpp"
#include "kernels/pair/charged_parameters.hpp"
#include "kernels/pair/overflow_units.hpp"
#include "kernels/pair/parameters.hpp"
#include "kernels/stub_kernel.hpp"

namespace forcebench::cluster {
namespace {

template <Precision P>
class ClusterKernel final : public StoringKernel<P, StubKernel> {
 public:
  ClusterKernel(const CompiledVariant& row, ColumnSearch search)
      : row_(row), list_(row.shape, search) {}

  void search(const System& system) override {
    if (charged()) {
      const ChargedParameters parameters = ChargedParameters::of(system);
      list_.build(system, parameters.type_has_lj);
      list_.add_exclusions(system, row_.variant.tile.sorted_masks);
      follow_list(system, parameters);
    } else {
      list_.build(system);
      follow_list(system, PairParameters::of(system));
    }
  }

  void set_positions(std::size_t first_atom, std::span<const Vec3> positions) override {
    store_.set_positions(first_atom, positions);
    if (row_.variant.dual_list) inner_.note_move(farthest_move(first_atom, positions.size()));
  }

  void compute_forces() override { evaluate(loops_.forces); }
  Totals compute_forces_and_totals() override {
    Totals totals = evaluate(loops_.forces_and_totals);
    totals.energy += self_energy_;
    return totals;
  }

  ListKind list_kind() const override { return row_.shape.kind; }

  std::uint64_t computed_pairs() const override { return count_lanes().all; }

  std::vector<KernelCounter> counters() const override {
    const Lanes lanes = count_lanes();
    if (lanes.all == 0) return {};
    const auto all = static_cast<double>(lanes.all);
    const double lj_share = static_cast<double>(lanes.with_lj) / all;
    const ListShape& shape = row_.shape;
    const std::size_t bytes = list_bytes(current_list(), shape) + store_.bytes() +
                              bytes_of(parameters_, row_kinds_, force_table_);
    return {{flops_per_pair_counter,
             lj_share * loops_.flops(true) + (1 - lj_share) * loops_.flops(false)},
            {"masked_pair_ratio", static_cast<double>(lanes.masked) / all},
            {"simd_iterations", all / (shape.n * shape.clusters_per_step * rows_per_register())},
            {working_set_counter, static_cast<double>(bytes)}};
  }

  IndexRows index_rows() const override {
    return index_rows_of(current_list(), row_.shape, list_.grid().slot_count());
  }

  StubShape stub_shape(const System& system) const override {
    const ListShape& shape = row_.shape;
    const std::size_t parameter_arrays =
        charged() ? (row_.variant.mixes_by_rule ? 1 : system.type_count())
                  : (PairParameters::of(system).by_type.empty() ? 0 : 1);
    return {.i_atoms = static_cast<std::uint32_t>(shape.m),
            .j_atoms = static_cast<std::uint32_t>(shape.n),
            .updates_j = shape.kind == ListKind::half,
            .read_bytes = shape.stride * sizeof(Real) * (1 + parameter_arrays),
            .force_bytes = shape.stride * sizeof(Accumulator)};
  }

  void take_list(const System& system, const IndexRows& list) override {
    list_.assign(list, !row_.variant.tile.sorted_masks);
    if (charged())
      follow_list(system, ChargedParameters::of(system));
    else
      follow_list(system, PairParameters::of(system));
  }

  void add_forces() override {
    const ForceLoop loop = row_.variant.always_totals ? loops_.forces_and_totals : loops_.forces;
    loop(with_atoms(current_part(0), store_.forces()));
  }

 private:
  using StoringKernel<P, StubKernel>::store_;
  using Real = RealOf<P>;
  using Accumulator = AccumulatorOf<P>;
  using Values = ChargedParameters::Values;
  struct Lanes {
    std::uint64_t all = 0, masked = 0, with_lj = 0;
  };

  bool charged() const { return row_.variant.physics != Physics::lj; }
  int rows_per_register() const { return row_.variant.tile.packing == Packing::two_rows ? 2 : 1; }

  void follow_list(const System& system, const auto& parameters) {
    store_atoms(system, parameters);
    if (row_.variant.dual_list) {
      inner_.follow(list_, system);
      prune();
    }
  }

  void store_atoms(const System& system, const ChargedParameters& pair) {
    place(system, out_of_range);
    set_parameters(pair, system.atoms);
  }

  void store_atoms(const System& system, PairParameters pair) {
    if (!row_.variant.overflows || pair.model != PairModel::lj_one_type) {
      place(system, far_away);
    } else if (const std::optional<OverflowUnits> scaled = OverflowUnits::of(pair.constants, P)) {
      place(system, std::numeric_limits<Real>::max() / 2, scaled->units);
      pair.constants = scaled->constants;
    } else {
      place(system, far_away);
      pair = PairParameters::as_mixture(system);  // Its loop compares with the cutoff.
    }
    set_parameters(pair, system.atoms);
  }

  void place(const System& system, Real unused, const StoredUnits& units = {}) {
    store_.place(system, list_.layout(), list_.array_shape(), unused, units);
    shifts_ = list_.template shift_values<Real>(units.per_length);
  }

  // Adds an array of every atom's values to the parameters.
  void append_parameters(const std::vector<Values>& by_type, const Atoms& atoms) {
    const std::size_t first = parameters_.size();
    parameters_.resize(first + store_.value_count(), 0);
    for (std::size_t atom = 0; atom < atoms.size(); ++atom) {
      for (int p = 0; p < max_atom_parameters; ++p) {
        parameters_[first + store_.offset_of(atom) + p * row_.shape.n] =
            static_cast<Real>(by_type[atoms.type[atom]][p]);
      }
    }
  }

  void set_parameters(const PairParameters& pair, const Atoms& atoms) {
    constants_ = pair.constants;
    loops_ = row_.loops[static_cast<int>(pair.model)];
    parameters_.clear();
    if (!pair.by_type.empty()) append_parameters(pair.by_type, atoms);
  }

  void set_parameters(const ChargedParameters& pair, const Atoms& atoms) {
    const bool same_tables = pair.constants.coulomb.beta == constants_.coulomb.beta &&
                             pair.constants.cutoff_squared == constants_.cutoff_squared;
    constants_ = pair.constants;
    if (row_.variant.physics == Physics::ewald_table && !same_tables) {
      const EwaldTables tables = EwaldTables::of(constants_);
      force_table_.assign(tables.force.begin(), tables.force.end());
      energy_table_.assign(tables.energy.begin(), tables.energy.end());
    }
    constants_.coulomb.force_table = force_table_.data();
    constants_.coulomb.energy_table = energy_table_.data();
    self_energy_ = pair.self_energy;
    loops_ = row_.loops[pair.mixing == Mixing::geometric ? 0 : 1];

    parameters_.clear();
    if (row_.variant.mixes_by_rule) {
      append_parameters(pair.by_type, atoms);
    } else {
      for (const std::vector<Values>& by_type : pair.by_pair) append_parameters(by_type, atoms);
    }
    set_row_kinds(pair, atoms);
  }

  void set_row_kinds(const ChargedParameters& pair, const Atoms& atoms) {
    const ListShape& shape = row_.shape;
    const std::uint32_t least_rows = rows_per_register();
    row_kinds_.assign(store_.value_count(), 0);
    list_.grid().for_each_atom([&](std::uint32_t atom, std::uint32_t slot) {
      const std::int32_t type = atoms.type[atom];
      row_kinds_[store_.offset_of(atom)] = type * store_.value_count();
      if (pair.type_has_lj[type] == 0) return;
      const std::uint32_t row = slot & (shape.m - 1);
      row_kinds_[offset_of_slot(slot - row, shape) + shape.n] =
          std::max(std::bit_ceil(row + 1), least_rows);
    });
  }

  // Squared, since the last pruning.
  Real farthest_move(std::size_t first_atom, std::size_t count) const {
    const std::size_t n = row_.shape.n;
    const Real* const now = store_.positions();
    Real farthest = 0;
    for (std::size_t atom = first_atom; atom < first_atom + count; ++atom) {
      const std::size_t offset = store_.offset_of(atom);
      Real squared = 0;
      for (std::size_t at = offset; at < offset + 3 * n; at += n)
        squared += (now[at] - when_pruned_[at]) * (now[at] - when_pruned_[at]);
      farthest = std::max(farthest, squared);
    }
    return farthest;
  }

  void prune() {
    inner_.prune(row_.prune,
                 [&](std::size_t part) { return with_atoms(list_.view(part), nullptr); });
    when_pruned_.resize(store_.value_count());
    std::copy_n(store_.positions(), when_pruned_.size(), when_pruned_.begin());
  }

  ForceView current_part(std::size_t part) const {
    return row_.variant.dual_list ? inner_.narrowed(list_.view(part), part) : list_.view(part);
  }

  std::vector<ForceView> current_list() const {
    std::vector<ForceView> parts(list_.part_count());
    for (std::size_t part = 0; part < parts.size(); ++part) parts[part] = current_part(part);
    return parts;
  }

  ForceView with_atoms(ForceView view, Accumulator* forces) const {
    view.constants = constants_;
    view.shifts = shifts_.data();
    view.positions = store_.positions();
    view.parameters = parameters_.data();
    view.row_kinds = row_kinds_.data();
    view.forces = forces;
    return view;
  }

  Totals evaluate(ForceLoop loop) {
    if (row_.variant.dual_list && inner_.stale()) prune();
    return store_.evaluate(writes_of(list_kind()), [&](std::size_t part, Accumulator* forces) {
      return loop(with_atoms(current_part(part), forces));
    });
  }

  Lanes count_lanes() const {
    const Tile& tile = row_.variant.tile;
    const std::uint64_t m = tile.m;
    const std::uint64_t row_lanes = row_.shape.n * row_.shape.clusters_per_step;
    Lanes lanes;
    for (const ForceView& list : current_list()) {
      for (const Entry& entry : std::span(list.entries, list.entry_count)) {
        const std::uint64_t lj_rows =
            charged() && tile.skips_lj ? row_kinds_[entry.i_offset + row_.shape.n] : m;
        lanes.all += row_lanes * m * (entry.masked_steps + entry.plain_steps);
        lanes.masked += row_lanes * m * entry.masked_steps;
        lanes.with_lj += row_lanes * (tile.sorted_masks ? m : lj_rows) * entry.masked_steps +
                         row_lanes * lj_rows * entry.plain_steps;
      }
    }
    return lanes;
  }

  const CompiledVariant& row_;
  PairList list_;
  InnerList inner_;
  ForceLoops loops_{};
  PairConstants constants_;
  double self_energy_ = 0;
  std::vector<std::uint32_t> row_kinds_;
  AlignedVector<Real> when_pruned_, parameters_;
  std::vector<Real> shifts_, force_table_, energy_table_;
};

}  // namespace

std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, ColumnSearch search) {
  return make_in_precision<ClusterKernel>(row.precision, row, search);
}

}  // namespace forcebench::cluster
