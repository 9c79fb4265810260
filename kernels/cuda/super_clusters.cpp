#include "kernels/cuda/super_clusters.hpp"

#include <algorithm>

#include "kernels/host/threads.hpp"
#include "systems/core/error.hpp"

namespace forcebench::cuda {
namespace {

// Fewer would not pay for loading the i-atoms and summing their forces.
constexpr std::size_t least_j_clusters_per_block = 16;
constexpr std::size_t most_mask_sets = 1 << 24;
constexpr PairMask open_mask{0xFF, 0xFF};

std::uint32_t cluster_at(std::uint32_t offset) {
  return cluster::slot_of_offset(offset, tile_shape) / cluster_size;
}

// Halves the clusters along their longest extent, until each run of eight is compact.
void sort_into_groups(std::span<std::uint32_t> clusters, const cluster::GridView& grid) {
  if (clusters.size() <= clusters_per_super) return;
  const auto along = [&grid](int axis) {
    return [&grid, axis](std::uint32_t c) { return grid.low[axis][c] + grid.high[axis][c]; };
  };
  float extent[3];
  for (int axis = 0; axis < 3; ++axis) {
    const auto [lowest, highest] = std::ranges::minmax(clusters, {}, along(axis));
    extent[axis] = along(axis)(highest) - along(axis)(lowest);
  }
  const std::size_t groups = (clusters.size() + clusters_per_super - 1) / clusters_per_super;
  const std::size_t cut = groups / 2 * clusters_per_super;
  std::ranges::nth_element(clusters, clusters.begin() + cut, {},
                           along(std::ranges::max_element(extent) - extent));
  sort_into_groups(clusters.first(cut), grid);
  sort_into_groups(clusters.subspan(cut), grid);
}

}  // namespace

void SuperClusters::regroup(const cluster::PairList& list, bool has_exclusions,
                            std::size_t wanted_blocks) {
  masks_per_step_ = has_exclusions ? 2 : 1;
  collect_rows(list);
  choose_members(list.grid().view());
  const auto run_of = [&](const Row& row) {
    return std::pair(member_place_[row.cluster] / clusters_per_super, row.shift);
  };
  std::ranges::stable_sort(rows_, {}, run_of);

  runs_.clear();
  halves_.clear();
  masks_.assign(pairs_per_tile, open_mask);
  entry_end_.assign(member_place_.size(), 0);
  for (const Row& row : rows_) {
    const auto [super_cluster, shift] = run_of(row);
    if (runs_.empty() || runs_.back().super_cluster != super_cluster ||
        runs_.back().shift != shift) {
      const std::uint32_t begin = halves_.size() / warps_per_tile;
      runs_.push_back({super_cluster, shift, begin, begin});
    }
    merge_row(row, runs_.back());
  }
  cut_runs(wanted_blocks);
}

void SuperClusters::collect_rows(const cluster::PairList& list) {
  rows_.clear();
  for (std::size_t part = 0; part < list.part_count(); ++part) {
    cluster::ForceView view = list.view(part);
    for (const cluster::Entry& entry : std::span(view.entries, view.entry_count)) {
      rows_.push_back(
          {cluster_at(entry.i_offset), entry.shift_offset / 3, &entry, view.j_offsets, view.masks});
      view.j_offsets += entry.masked_steps + entry.plain_steps;
      view.masks += entry.masked_steps * masks_per_step_;
    }
  }
}

void SuperClusters::choose_members(const cluster::GridView& grid) {
  members_.clear();
  member_place_.assign(grid.empty_cluster, 0);
  std::vector<bool> seen(grid.empty_cluster);
  for (const Row& row : rows_) {
    if (!seen[row.cluster]) members_.push_back(row.cluster);
    seen[row.cluster] = true;
  }
  sort_into_groups(members_, grid);
  for (std::uint32_t place = 0; place < members_.size(); ++place)
    member_place_[members_[place]] = place;
  while (members_.size() % clusters_per_super != 0) members_.push_back(grid.empty_cluster);
  for (std::uint32_t& member : members_) member *= cluster_size;
}

void SuperClusters::merge_row(const Row& row, BlockWork& run) {
  const std::uint32_t member = member_place_[row.cluster] % clusters_per_super;
  for (std::uint32_t step = 0; step < row.entry->masked_steps + row.entry->plain_steps; ++step) {
    const std::uint32_t j = cluster_at(row.j_offsets[step]);
    if (entry_end_[j] <= run.begin) {
      entry_end_[j] = ++run.end;
      for (std::uint32_t first = 0; first < cluster_size; first += cluster_size / warps_per_tile)
        halves_.push_back({j * cluster_size + first, 0, 0});
    }
    HalfCluster* const halves = &halves_[(entry_end_[j] - 1) * std::size_t{warps_per_tile}];
    for (HalfCluster& half : std::span(halves, warps_per_tile)) half.reached |= 1U << member;
    if (step < row.entry->masked_steps)
      add_masks(halves, member, row.masks + step * masks_per_step_);
  }
}

void SuperClusters::add_masks(HalfCluster* halves, std::uint32_t member,
                              const std::uint64_t* masks) {
  if (halves->mask_set == 0) {
    const std::size_t set = masks_.size() / pairs_per_tile;
    if (set == most_mask_sets)
      throw InputError("the system has more exclusions than the CUDA list can address");
    for (HalfCluster& half : std::span(halves, warps_per_tile)) half.mask_set = set;
    masks_.resize(masks_.size() + pairs_per_tile, open_mask);
  }
  const std::uint64_t not_listed = ~masks[0];
  const std::uint64_t excluded = masks_per_step_ == 2 ? ~masks[1] : 0;
  for (std::uint32_t thread = 0; thread < pairs_per_tile; ++thread) {
    // The tiles' masks have the i-atom in the upper bits, and a thread's number the j-atom.
    const std::uint32_t bit = thread % cluster_size * cluster_size + thread / cluster_size;
    PairMask& mask = masks_[halves->mask_set * pairs_per_tile + thread];
    mask.listed &= ~((not_listed >> bit & 1) << member);
    mask.included &= ~((excluded >> bit & 1) << member);
  }
}

void SuperClusters::cut_runs(std::size_t wanted_blocks) {
  const std::size_t longest =
      std::max(least_j_clusters_per_block, halves_.size() / warps_per_tile / wanted_blocks);
  work_.clear();
  for (const BlockWork& run : runs_) {
    const std::size_t length = run.end - run.begin;
    const std::size_t pieces = (length + longest - 1) / longest;
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      const auto [begin, end] = share_of(length, piece, pieces);
      work_.push_back({run.super_cluster, run.shift, static_cast<std::uint32_t>(run.begin + begin),
                       static_cast<std::uint32_t>(run.begin + end)});
    }
  }
}

}  // namespace forcebench::cuda
