#include "dynamics/domains/domain_kernel.hpp"

#include <algorithm>
#include <numeric>

#include "dynamics/domains/halo_plan.hpp"
#include "kernels/reference/resolution.hpp"

namespace forcebench {
namespace {

Totals summed(const Ranks& ranks, const Totals& own) {
  std::array values{own.energy, own.virial};
  ranks.sum(values);
  return {values[0], values[1]};
}

class DomainKernel final : public Kernel, public Halo {
 public:
  explicit DomainKernel(std::unique_ptr<Kernel> inner) : inner_(std::move(inner)) {}

  void search(const System& system) override {
    ranks_ = system.ranks;
    own_count_ = system.atoms.size();
    plan_ = HaloPlan::of(system, system.list_radius(), inner_->list_kind());
    local_ = plan_.local_system(system);
    local_.halo = this;
    returns_forces_ =
        inner_->list_kind() == ListKind::half || system.potential->needs().ghost_forces;
    inner_->search(local_);
    place_of_taken_.resize(size());
    std::iota(place_of_taken_.begin(), place_of_taken_.end(), 0);
    index_copies(system.atoms);
  }

  void reorder(Atoms& atoms) override {
    // The ids tell which order the kernel chose. It keeps the halo last.
    std::vector<std::int64_t>& order = local_.atoms.id;
    std::iota(order.begin(), order.end(), 0);
    inner_->reorder(local_.atoms);
    std::vector<std::uint32_t> place(order.size());
    for (std::uint32_t k = 0; k < order.size(); ++k) place[order[k]] = k;

    atoms.permute(std::vector<std::uint32_t>(order.begin(), order.begin() + own_count_));
    for (HaloPlan::Copy& copy : plan_.copies) copy.atom = place[copy.atom];
    for (std::uint32_t& taken : place_of_taken_) taken = place[own_count_ + taken] - own_count_;
    index_copies(atoms);
  }

  void set_positions(std::size_t first_atom, std::span<const Vec3> positions) override {
    inner_->set_positions(first_atom, positions);
    for (const std::uint32_t k : copies_of(first_atom, positions.size()))
      given_[k] = positions[plan_.copies[k].atom - first_atom] + plan_.copies[k].shift;
  }

  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    inner_->get_forces(first_atom, forces);
    if (!returns_forces_) return;
    for (const std::uint32_t k : copies_of(first_atom, forces.size()))
      forces[plan_.copies[k].atom - first_atom] += returned_[k];
  }

  void compute_forces() override {
    take_positions();
    inner_->compute_forces();
    return_forces();
  }

  Totals compute_forces_and_totals() override {
    take_positions();
    const Totals own = inner_->compute_forces_and_totals();
    return_forces();
    return summed(*ranks_, own);
  }

  std::uint64_t computed_pairs() const override { return inner_->computed_pairs(); }

  std::size_t size() const override { return plan_.routes.received_count(); }

  void add_to_owners(std::span<double> values) override {
    taken_values_.resize(size());
    for (std::size_t k = 0; k < size(); ++k)
      taken_values_[k] = values[own_count_ + place_of_taken_[k]];
    plan_.routes.backward(taken_values_, given_values_);
    for (std::size_t k = 0; k < given_values_.size(); ++k)
      values[plan_.copies[k].atom] += given_values_[k];
  }

  void copy_from_owners(std::span<double> values) override {
    given_values_.resize(plan_.copies.size());
    for (std::size_t k = 0; k < given_values_.size(); ++k)
      given_values_[k] = values[plan_.copies[k].atom];
    plan_.routes.forward(given_values_, taken_values_);
    for (std::size_t k = 0; k < size(); ++k)
      values[own_count_ + place_of_taken_[k]] = taken_values_[k];
  }

 private:
  // A counting sort of the copies by atom.
  void index_copies(const Atoms& atoms) {
    const std::vector<HaloPlan::Copy>& copies = plan_.copies;
    first_copy_.assign(own_count_ + 2, 0);
    for (const HaloPlan::Copy& copy : copies) ++first_copy_[copy.atom + 2];
    std::partial_sum(first_copy_.begin(), first_copy_.end(), first_copy_.begin());
    copies_by_atom_.resize(copies.size());
    given_.resize(copies.size());
    returned_.resize(copies.size());
    for (std::uint32_t k = 0; k < copies.size(); ++k) {
      copies_by_atom_[first_copy_[copies[k].atom + 1]++] = k;
      given_[k] = atoms.position[copies[k].atom] + copies[k].shift;
    }
  }

  std::span<const std::uint32_t> copies_of(std::size_t first_atom, std::size_t count) const {
    const std::uint32_t first = first_copy_[first_atom];
    return std::span(copies_by_atom_).subspan(first, first_copy_[first_atom + count] - first);
  }

  void take_positions() {
    plan_.routes.forward(given_, taken_);
    placed_.resize(size());
    for (std::size_t k = 0; k < placed_.size(); ++k) placed_[place_of_taken_[k]] = taken_[k];
    inner_->set_positions(own_count_, placed_);
  }

  void return_forces() {
    if (!returns_forces_) return;
    inner_->get_forces(own_count_, placed_);
    for (std::size_t k = 0; k < placed_.size(); ++k) taken_[k] = placed_[place_of_taken_[k]];
    plan_.routes.backward(taken_, returned_);
  }

  std::unique_ptr<Kernel> inner_;
  const Ranks* ranks_ = nullptr;
  std::size_t own_count_ = 0;
  bool returns_forces_ = true;
  HaloPlan plan_;
  System local_;
  std::vector<std::uint32_t> first_copy_, copies_by_atom_;
  std::vector<std::uint32_t> place_of_taken_;  // In the halo.

  // In the order of the routes, but `placed_` in that of the halo.
  std::vector<Vec3> given_, taken_, placed_, returned_;
  std::vector<double> given_values_, taken_values_;
};

// A reference needs no exchange.
class FixedHalo final : public Halo {
 public:
  explicit FixedHalo(std::size_t size) : size_(size) {}
  std::size_t size() const override { return size_; }
  void add_to_owners(std::span<double> /*values*/) override { throw std::logic_error(no_exchange); }
  void copy_from_owners(std::span<double> /*values*/) override {
    throw std::logic_error(no_exchange);
  }

 private:
  static constexpr const char* no_exchange = "a reference's halo has no exchange";
  std::size_t size_;
};

}  // namespace

std::unique_ptr<Kernel> across_domains(std::unique_ptr<Kernel> inner) {
  return std::make_unique<DomainKernel>(std::move(inner));
}

Reference compute_domain_reference(const System& system) {
  // A many-body force depends on the neighbours of neighbours, and pairs on the edge count too.
  const double reach = 2 * system.cutoff * (1 + Resolution::coarsest_share);
  const HaloPlan plan = HaloPlan::of(system, reach, ListKind::full);
  System local = plan.local_system(system);
  FixedHalo halo(plan.routes.received_count());
  local.halo = &halo;
  local.ranks = system.ranks;  // For the resolution.
  Reference reference = compute_reference(local);
  reference.totals = summed(*system.ranks, reference.totals);
  return reference;
}

}  // namespace forcebench
