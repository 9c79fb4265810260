#include "kernels/cluster/cluster_kernel.hpp"

#include <algorithm>

#include "kernels/cluster/pair_list.hpp"
#include "kernels/pair/parameters.hpp"

namespace forcebench::cluster {
namespace {

template <Precision P>
class ClusterKernel final : public Kernel {
 public:
  ClusterKernel(const CompiledVariant& row, ColumnSearch search)
      : row_(row), list_(row.shape, search) {}

  void search(const System& system) override {
    list_.build(system);
    assign_offsets([order = list_.grid().order()](std::size_t rank) { return order[rank]; });
    reordered_ = false;
    const std::size_t values = 3 * list_.grid().slot_count();
    positions_.assign(values, far_away);
    forces_.resize(values);
    set_positions(0, system.atoms.position);
    shifts_.clear();
    for (const Vec3& shift : list_.shifts()) {
      for (int k = 0; k < 3; ++k) shifts_.push_back(static_cast<Real>(shift[k]));
    }
    set_parameters(system);
  }

  void reorder(Atoms& atoms) override {
    if (reordered_) return;
    atoms.permute(list_.grid().order());
    assign_offsets([](std::size_t rank) { return rank; });
    reordered_ = true;
  }

  void set_positions(std::size_t first_atom, std::span<const Vec3> positions) override {
    const std::size_t n = row_.shape.n;
    const Vec3 centre = list_.grid().centre();
    const std::uint32_t* offset = offset_of_atom_.data() + first_atom;
    for (const Vec3& position : positions) {
      Real* stored = positions_.data() + *offset++;
      const Vec3 relative = position - centre;
      for (int k = 0; k < 3; ++k) stored[k * n] = static_cast<Real>(relative[k]);
    }
  }

  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    const std::size_t n = row_.shape.n;
    const std::uint32_t* offset = offset_of_atom_.data() + first_atom;
    for (Vec3& force : forces) {
      const Accumulator* stored = forces_.data() + *offset++;
      force = {stored[0], stored[n], stored[2 * n]};
    }
  }

  void compute_forces() override { evaluate(loops_.forces); }
  Totals compute_forces_and_totals() override { return evaluate(loops_.forces_and_totals); }
  std::uint64_t computed_pairs() const override { return list_.computed_pairs(); }

 private:
  using Real = RealOf<P>;
  using Accumulator = AccumulatorOf<P>;

  // `atom_at` gives the atom with a given rank in the grid's order.
  template <class AtomAt>
  void assign_offsets(AtomAt atom_at) {
    offset_of_atom_.resize(list_.grid().order().size());
    std::size_t rank = 0;
    for (const Grid::Column& column : list_.grid().columns()) {
      for (std::uint32_t slot = column.first_slot; slot < column.first_slot + column.atom_count;
           ++slot) {
        offset_of_atom_[atom_at(rank++)] = offset_of_slot(slot, row_.shape.n);
      }
    }
  }

  void set_parameters(const System& system) {
    const PairParameters pair = PairParameters::of(system);
    constants_ = pair.constants;
    loops_ = row_.loops[static_cast<int>(pair.model)];
    if (pair.by_type.empty()) return;
    parameters_.assign(positions_.size(), 0);
    for (std::size_t atom = 0; atom < offset_of_atom_.size(); ++atom) {
      for (int p = 0; p < max_atom_parameters; ++p) {
        parameters_[offset_of_atom_[atom] + p * row_.shape.n] =
            static_cast<Real>(pair.by_type[system.atoms.type[atom]][p]);
      }
    }
  }

  Totals evaluate(ForceLoop loop) {
    std::fill(forces_.begin(), forces_.end(), 0);
    ForceView view = list_.view();
    view.constants = constants_;
    view.shifts = shifts_.data();
    view.positions = positions_.data();
    view.parameters = parameters_.data();
    view.forces = forces_.data();
    return loop(view);
  }

  const CompiledVariant& row_;
  PairList list_;
  ForceLoops loops_{};
  PairConstants constants_;
  std::vector<std::uint32_t> offset_of_atom_;
  bool reordered_ = false;
  AlignedVector<Real> positions_, parameters_, shifts_;
  AlignedVector<Accumulator> forces_;
};

}  // namespace

std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, ColumnSearch search) {
  switch (row.precision) {
    case Precision::f32:
      return std::make_unique<ClusterKernel<Precision::f32>>(row, search);
    case Precision::mixed:
      return std::make_unique<ClusterKernel<Precision::mixed>>(row, search);
    default:
      return std::make_unique<ClusterKernel<Precision::f64>>(row, search);
  }
}

}  // namespace forcebench::cluster
