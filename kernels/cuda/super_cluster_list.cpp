#include <bit>

#include "kernels/cluster/family.hpp"
#include "kernels/cuda/device_list.hpp"
#include "kernels/cuda/super_clusters.hpp"

namespace forcebench::cuda {
namespace {

// Twice what a multiprocessor runs at once in f32, so that uneven blocks even out.
constexpr std::size_t blocks_per_multiprocessor = 32;

class SuperClusterList final : public DeviceList {
 public:
  SuperClusterList(Device& device, Precision precision, bool prunes)
      : device_(device), precision_(precision), prunes_(prunes) {}

  SlotLayout build(const System& system) override {
    const bool has_exclusions = system.potential->needs().exclusions;
    tiles_.build(system);
    if (has_exclusions) tiles_.add_exclusions(system, true);
    radius_ = with_rounding_margin(system.list_radius(), tiles_.grid().bounds());
    regrouped_.regroup(tiles_, has_exclusions,
                       blocks_per_multiprocessor * device_.multiprocessors());

    work_.assign(regrouped_.work());
    members_.assign(regrouped_.members());
    halves_.assign(regrouped_.halves());
    masks_.assign(regrouped_.masks());
    std::vector<double> shifts;
    for (const Vec3& shift : tiles_.shifts())
      shifts.insert(shifts.end(), {shift.x, shift.y, shift.z, 0});
    shifts_.assign(shifts, precision_);
    return tiles_.layout();
  }

  void prune(const ForceJob& job) override {
    if (prunes_) device_.prune(job, view(), radius_);
  }

  void run(const ForceJob& job, Buffer& forces) override {
    forces.clear();
    device_.run_clusters(job, view());
  }

  ListKind kind() const override { return ListKind::half; }

  std::uint64_t computed_pairs() const override {
    return warp_size * usage_of(halves_.values<HalfCluster>()).tiles;
  }

  std::vector<KernelCounter> counters() const override {
    const Usage pruned = usage_of(halves_.values<HalfCluster>());
    if (pruned.tiles == 0) return {};
    const auto tiles = static_cast<double>(pruned.tiles);
    return {{"blocks", static_cast<double>(regrouped_.work().size())},
            {"i_clusters_per_j_cluster", tiles / pruned.halves},
            {"pruned_pair_ratio", 1 - tiles / usage_of(regrouped_.halves()).tiles}};
  }

 private:
  struct Usage {
    std::uint64_t tiles = 0, halves = 0;
  };

  static Usage usage_of(const std::vector<HalfCluster>& halves) {
    Usage usage;
    for (const HalfCluster& half : halves) {
      usage.tiles += std::popcount(std::uint32_t{half.reached});
      usage.halves += half.reached != 0 ? 1 : 0;
    }
    return usage;
  }

  ClusterListView view() const {
    return {.work = work_.address<BlockWork>(),
            .block_count = static_cast<std::uint32_t>(regrouped_.work().size()),
            .members = members_.address<std::uint32_t>(),
            .shifts = shifts_.address(),
            .halves = halves_.address<HalfCluster>(),
            .masks = masks_.address<PairMask>()};
  }

  Device& device_;
  Precision precision_;
  bool prunes_;
  double radius_ = 0;
  cluster::PairList tiles_{tile_shape, cluster::best_search(cluster_size)};
  SuperClusters regrouped_;
  Buffer work_{device_}, members_{device_}, shifts_{device_}, halves_{device_}, masks_{device_};
};

}  // namespace

std::unique_ptr<DeviceList> make_super_cluster_list(Device& device, Precision precision,
                                                    bool prunes) {
  return std::make_unique<SuperClusterList>(device, precision, prunes);
}

}  // namespace forcebench::cuda
