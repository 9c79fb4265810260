#include "kernels/plugin/lists.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/cluster/family.hpp"
#include "kernels/cluster/list_rows.hpp"
#include "kernels/cluster/pair_list.hpp"
#include "kernels/host/threads.hpp"
#include "kernels/pair/pair_table.hpp"
#include "kernels/plugin/plugin_kernel.hpp"
#include "kernels/verlet/family.hpp"
#include "kernels/verlet/neighbour_list.hpp"

namespace forcebench::plugin {
namespace {

// Plug-ins read these as they are. Whoever changes ours must convert them here.
static_assert(FORCEBENCH_FAR_AWAY == far_away && widest_vector >= 16);
static_assert(sizeof(forcebench_entry) == sizeof(cluster::Entry) &&
              offsetof(forcebench_entry, i_offset) == offsetof(cluster::Entry, i_offset) &&
              offsetof(forcebench_entry, shift_offset) == offsetof(cluster::Entry, shift_offset) &&
              offsetof(forcebench_entry, masked_steps) == offsetof(cluster::Entry, masked_steps));

std::uint32_t stride_of(const Declaration& declaration) {
  return std::array{3U, 4U, 1U}[declaration.fields.layout];
}

ArrayShape shape_for(const Declaration& declaration, std::size_t slots) {
  if (declaration.fields.layout != FORCEBENCH_SOA) return {.stride = stride_of(declaration)};
  // An odd number of cache lines apart, as for our kernels.
  const std::size_t per_line = declaration.precision() == Precision::f64 ? 8 : 16;
  return {.plane = ((slots + per_line - 1) / per_line | 1) * per_line, .separate_planes = true};
}

class VerletList final : public List {
 public:
  explicit VerletList(const Declaration& declaration)
      : declaration_(declaration),
        pad_to_(std::max(declaration.fields.pad_to, 1)),
        list_({.kind = declaration.list_kind(),
               .stride = declaration.fields.offsets != 0 ? stride_of(declaration) : 1,
               .pad_to = pad_to_},
              verlet::best_search()) {}

  void build(const System& system) override { list_.build(system); }
  SlotLayout layout() const override { return list_.layout(); }
  ArrayShape shape() const override { return shape_for(declaration_, list_.slot_count()); }
  std::size_t offset_per_index() const override {
    return declaration_.fields.offsets != 0 ? 1 : stride_of(declaration_);
  }

  void show(std::size_t part, forcebench_work& work) const override {
    const verlet::ListView view = list_.view(part);
    work.row_count = view.atom_count;
    work.neighbours = view.j_offsets;
    work.first_slot = view.first_atom;
    work.row_begin = view.row_begin;
    work.row_length = view.row_length;
  }

  std::uint64_t computed_pairs(const forcebench_work& work) const override {
    return indices(work).size();
  }
  std::span<const std::uint32_t> indices(const forcebench_work& work) const override {
    if (work.row_count == 0) return {};
    const std::size_t last = work.row_count - 1;
    const std::size_t padded = (work.row_length[last] + pad_to_ - 1) / pad_to_ * pad_to_;
    return {work.neighbours, work.row_begin[last] + padded};
  }
  IndexRows index_rows() const override { return list_.index_rows(static_cast<int>(pad_to_)); }

 private:
  const Declaration& declaration_;
  const std::uint32_t pad_to_;
  verlet::NeighbourList list_;
};

class ClusterList final : public List {
 public:
  explicit ClusterList(const Declaration& declaration)
      : precision_(declaration.precision()),
        tile_{.m = declaration.fields.tile_i,
              .n = declaration.fields.tile_j,
              .kind = declaration.list_kind()},
        list_(tile_, cluster::best_search(std::max(tile_.m, tile_.n))) {}

  void build(const System& system) override {
    list_.build(system);
    shifts_.assign(list_.shift_values<double>(), precision_);
  }
  SlotLayout layout() const override { return list_.layout(); }
  ArrayShape shape() const override { return list_.array_shape(); }
  std::size_t offset_per_index() const override { return 1; }

  void show(std::size_t part, forcebench_work& work) const override {
    const cluster::ForceView view = list_.view(part);
    work.row_count = view.entry_count;
    work.neighbours = view.j_offsets;
    work.entries = reinterpret_cast<const forcebench_entry*>(view.entries);
    work.masks = view.masks;
    work.shifts = shifts_.data();
  }

  std::uint64_t computed_pairs(const forcebench_work& work) const override {
    return indices(work).size() * tile_.m * tile_.n;
  }
  std::span<const std::uint32_t> indices(const forcebench_work& work) const override {
    std::size_t steps = 0;
    for (const cluster::Entry& entry :
         std::span(reinterpret_cast<const cluster::Entry*>(work.entries), work.row_count))
      steps += entry.masked_steps + entry.plain_steps;
    return {work.neighbours, steps};
  }
  IndexRows index_rows() const override {
    std::vector<cluster::ForceView> parts(list_.part_count());
    for (std::size_t part = 0; part < parts.size(); ++part) parts[part] = list_.view(part);
    return cluster::index_rows_of(parts, tile_, list_.grid().slot_count());
  }

 private:
  const Precision precision_;
  const cluster::ListShape tile_;
  cluster::PairList list_;
  RoundedValues shifts_;
};

// Only the atoms, in the system's order, and the box.
class OwnList final : public List {
 public:
  explicit OwnList(const Declaration& declaration) : declaration_(declaration) {}

  void build(const System& system) override {
    if (system.halo != nullptr) throw CannotRun("a list of its own runs on one MPI rank only");
    box_ = system.box;
    centre_ = Bounds::of(system.atoms.position).centre();
    order_.resize(system.atoms.size());
    std::iota(order_.begin(), order_.end(), 0);
  }
  SlotLayout layout() const override {
    const SlotRange all{0, static_cast<std::uint32_t>(order_.size())};
    return {.centre = centre_,
            .order = order_,
            .occupied = {all},
            .ghosts = {},
            .shifts = {},
            .slot_count = order_.size(),
            .parts = {{all, nullptr}}};
  }
  ArrayShape shape() const override { return shape_for(declaration_, order_.size()); }

  void show(std::size_t /*part*/, forcebench_work& work) const override {
    for (int k = 0; k < 3; ++k) {
      work.box_origin[k] = box_.origin[k] - centre_[k];
      work.periodic[k] = box_.periodic[k] ? 1 : 0;
      for (int axis = 0; axis < 3; ++axis) work.box_edges[k][axis] = box_.edges[k][axis];
    }
    work.threads = thread_count();
  }

  std::uint64_t computed_pairs(const forcebench_work& work) const override {
    return work.computed_pairs;
  }

 private:
  const Declaration& declaration_;
  Box box_;
  Vec3 centre_;
  std::vector<std::uint32_t> order_;
};

}  // namespace

std::unique_ptr<List> List::of(const Declaration& declaration) {
  if (declaration.fields.list == FORCEBENCH_VERLET_LIST)
    return std::make_unique<VerletList>(declaration);
  if (declaration.fields.list == FORCEBENCH_CLUSTER_LIST)
    return std::make_unique<ClusterList>(declaration);
  return std::make_unique<OwnList>(declaration);
}

}  // namespace forcebench::plugin
