#include "potentials/tersoff/tersoff_kernel.hpp"

#include <algorithm>

#include "kernels/interface/in_precision.hpp"
#include "kernels/verlet/bond_kernel.hpp"
#include "potentials/tersoff/parameters.hpp"

namespace forcebench::tersoff {
namespace {

template <Precision P>
class TersoffKernel final : public verlet::BondKernel<P> {
 public:
  TersoffKernel(const CompiledVariant& row, verlet::ColumnSearch search)
      : verlet::BondKernel<P>(row.width, row.bond_bytes, search), row_(row) {}

 private:
  void take_parameters(const System& system) override {
    const auto& tersoff = system.potential.as<Tersoff>();
    const Parameters parameters = Parameters::of(tersoff);
    constants_ = parameters.constants;
    entries_.assign(parameters.entries.begin(), parameters.entries.end());
    reach_squared_.assign(parameters.reach_squared.begin(), parameters.reach_squared.end());
    this->set_elements(system.atoms, tersoff.element_of_type, tersoff_entry_values);

    if (constants_.mutual) return;
    ids_.clear();
    for (const std::uint32_t atom : this->list_.order()) ids_.push_back(system.atoms.id[atom]);
    for (const Ghost& ghost : this->list_.ghosts()) ids_.push_back(ids_[ghost.owner_slot]);
    ids_.push_back(0);
  }

  verlet::BondResult run(const verlet::BondView& view) const override {
    return row_.loop({view, constants_, entries_.data(), reach_squared_.data(), ids_.data()});
  }

  verlet::BondFlops flops() const override {
    return row_.flops(row_.variant.scheme, constants_.stretches);
  }

  const CompiledVariant& row_;
  Constants constants_;
  AlignedVector<RealOf<P>> entries_, reach_squared_;
  std::vector<std::int64_t> ids_;
};

}  // namespace

std::unique_ptr<Kernel> make_kernel(const CompiledVariant& row, verlet::ColumnSearch search) {
  return make_in_precision<TersoffKernel>(row.precision, row, search);
}

}  // namespace forcebench::tersoff
