#include "kernels/cuda/device_kernel.hpp"

#include "kernels/storage/atom_store.hpp"
#include "kernels/storage/far_away.hpp"

namespace forcebench::cuda {
namespace {

template <Precision P>
class ListKernel final : public StoringKernel<P, DeviceKernel> {
 public:
  ListKernel(Device& device, DevicePotential::Take take, std::unique_ptr<DeviceList> list)
      : list_(std::move(list)),
        potential_(device, P, take),
        positions_(device),
        forces_(device),
        totals_(device) {
    totals_.resize(sizeof(Totals));
  }

  void search(const System& system) override {
    potential_.follow(system);
    SlotLayout layout = list_->build(system);
    // However many threads have searched, there is one device.
    layout.parts.resize(1);
    positions_.resize(layout.slot_count * sizeof(Quad<Real>));
    forces_.resize((layout.slot_count - layout.ghosts.size()) * sizeof(Quad<Real>));
    forces_.clear();
    store_.place(system, std::move(layout), {.stride = 4}, far_away);
    set_kinds(system.atoms);
    upload_positions();
    list_->prune(job(nullptr));
  }

  std::size_t upload_positions() override {
    positions_.upload(store_.positions());
    return positions_.bytes();
  }
  void launch() override { list_->run(job(nullptr), forces_); }
  std::size_t download_forces() override {
    forces_.download(store_.forces());
    return forces_.bytes();
  }

  void compute_forces() override { evaluate(nullptr); }
  Totals compute_forces_and_totals() override {
    totals_.clear();
    evaluate(totals_.address<Totals>());
    Totals totals;
    totals_.download(&totals);
    totals.energy += potential_.self_energy();
    return totals;
  }

  ListKind list_kind() const override { return list_->kind(); }
  std::uint64_t computed_pairs() const override { return list_->computed_pairs(); }
  std::vector<KernelCounter> counters() const override { return list_->counters(); }
  IndexRows index_rows() const override { return list_->index_rows(); }

 private:
  using Real = RealOf<P>;
  using StoringKernel<P, DeviceKernel>::store_;

  void set_kinds(const Atoms& atoms) {
    Real* const kinds = store_.positions() + 3;
    for (std::size_t offset = 0; offset < store_.value_count(); offset += 4) kinds[offset] = 0;
    for (std::size_t atom = 0; atom < atoms.size(); ++atom)
      kinds[store_.offset_of(atom)] = potential_.kind_of(atoms.type[atom]);
    store_.copy_to_ghosts(kinds);
  }

  ForceJob job(Totals* totals) const {
    return {P, potential_.view(), positions_.address(), forces_.address(), totals};
  }

  // The store moves the ghosts first. It has no forces of theirs to return.
  void evaluate(Totals* totals) {
    store_.evaluate(Writes::i_atoms, [&](std::size_t /*part*/, Real* /*forces*/) {
      upload_positions();
      list_->run(job(totals), forces_);
      download_forces();
      return Totals{};
    });
  }

  std::unique_ptr<DeviceList> list_;
  DevicePotential potential_;
  Buffer positions_, forces_, totals_;
};

}  // namespace

std::unique_ptr<DeviceKernel> make_kernel(Device& device, Precision precision,
                                          DevicePotential::Take take,
                                          std::unique_ptr<DeviceList> list) {
  if (precision == Precision::f64)
    return std::make_unique<ListKernel<Precision::f64>>(device, take, std::move(list));
  return std::make_unique<ListKernel<Precision::f32>>(device, take, std::move(list));
}

}  // namespace forcebench::cuda
