#include "kernels/cluster/pair_list.hpp"

#include <algorithm>

#include "kernels/host/threads.hpp"
#include "kernels/search/heights.hpp"
#include "kernels/search/periodic_shifts.hpp"

namespace forcebench::cluster {
namespace {

// Vector stores and a filled-up last step write this far past what they keep.
constexpr std::size_t overrun = 64;
// Starting and ending an entry takes about as long as this many of its steps.
constexpr std::uint32_t steps_per_entry = 2;

template <class T>
T* with_room(AlignedVector<T>& array, std::size_t used, std::size_t more) {
  if (array.size() < used + more + overrun) array.resize((used + more + overrun) * 3 / 2);
  return array.data() + used;
}

}  // namespace

ListCursor open_for_append(ListPart& part, std::size_t entries, std::size_t clusters_each) {
  return {with_room(part.entries, part.entry_count, entries),
          with_room(part.j_offsets, part.j_count, entries * clusters_each),
          with_room(part.masks, part.mask_count, entries * widest_vector)};
}

void close_after_append(ListPart& part, const ListCursor& end) {
  part.entry_count = end.entries - part.entries.data();
  part.j_count = end.j_offsets - part.j_offsets.data();
  part.mask_count = end.masks - part.masks.data();
}

void PairList::build(const System& system, std::span<const std::uint8_t> type_has_lj) {
  grid_.build(system.atoms.position, shape_, system.list_radius(),
              system.atoms.size() - system.own_atom_count());
  // With one row to a tile, sorting whole clusters makes the choice of loop easier to predict.
  if (!type_has_lj.empty()) {
    grid_.put_first(type_has_lj, system.atoms.type,
                    shape_.m == 1 ? shape_.n : std::min(shape_.m, shape_.n));
  }
  has_exclusions_ = false;
  const double radius = with_rounding_margin(system.list_radius(), grid_.bounds());
  const Bounds reach = Fractions(system.box).around(system.atoms.position, grid_.extent(), radius);
  shifts_ = periodic_shifts(system.box, reach, radius, shape_.kind);
  parts_.resize(thread_count());
  shares_.search(grid_.own_slot_count(),
                 [&](std::size_t part, const SlotRange& slots, std::span<std::uint64_t> work) {
                   search_part(parts_[part], slots, radius);
                   if (!work.empty()) count_work(parts_[part], work);
                 });
}

void PairList::search_part(ListPart& part, const SlotRange& slots, double radius) const {
  const GridView grid = grid_.view();
  part.entry_count = part.j_count = part.mask_count = 0;
  part.own = slots;
  part.reached.clear();
  part.reached.add(part.own);
  part.reached.add({grid.empty_cluster * shape_.n, (grid.empty_cluster + 1) * shape_.n});
  grid_.for_each_column(slots, [&](const Grid::Column& home, const SlotRange& piece) {
    const SlotRange atoms{piece.begin, std::min(piece.end, home.first_slot + home.atom_count)};
    for (std::uint32_t s = 0; s < shifts_.size(); ++s) {
      choose_columns(home, atoms, s, radius, part);
      if (part.ranges.empty()) continue;
      std::size_t clusters = 0;
      for (const ClusterRange& range : part.ranges) clusters += range.end - range.begin;
      const SearchJob job{
          .first_slot = atoms.begin,
          .atom_count = atoms.end - atoms.begin,
          .shift_index = s,
          .shift = {static_cast<float>(shifts_[s].x), static_cast<float>(shifts_[s].y),
                    static_cast<float>(shifts_[s].z)},
          .radius = static_cast<float>(radius),
          .columns = part.ranges.data(),
          .column_count = part.ranges.size(),
          .candidates = with_room(part.candidates, 0, clusters),
          .reached_by = with_room(part.reached_by, 0, clusters)};
      search_column_(grid, shape_, job, part);
    }
  });
  part.reached.merge();
}

void PairList::count_work(const ListPart& part, std::span<std::uint64_t> work) const {
  for (const Entry& entry : std::span(part.entries.data(), part.entry_count)) {
    work[slot_of_offset(entry.i_offset, shape_) / WorkShares::granule] +=
        steps_per_entry + entry.masked_steps + entry.plain_steps;
  }
}

void PairList::add_exclusions(const System& system, bool sorted) {
  exclusions_.link_atoms(system, grid_, shape_);
  for_each_part(parts_.size(), [&](std::size_t index) {
    ListPart& part = parts_[index];
    exclusions_.find_partners(system, grid_, shifts_, part.own, part.partners);
    exclusions_.mark(part.partners, {part.entries.data(), part.entry_count}, part.j_offsets.data(),
                     part.masks.data(), sorted, part.masks_with_exclusions);
  });
  has_exclusions_ = true;
}

void PairList::assign(const IndexRows& list, bool masked) {
  grid_.keep_order(list.local_count, shape_);
  shifts_.assign(1, {});
  ListPart& part = parts_[0];
  part.entries.clear();
  part.partners.listed.clear();
  part.j_offsets.clear();
  list.for_each_row([&](std::uint32_t atom, std::span<const std::uint32_t> row) {
    const std::size_t first = part.j_offsets.size();
    for (std::size_t k = 0; k < row.size(); k += shape_.n)
      part.j_offsets.push_back(offset_of_slot(row[k], shape_));
    while (part.j_offsets.size() % shape_.clusters_per_step != 0)
      part.j_offsets.push_back(empty_offset());
    const std::uint32_t steps = (part.j_offsets.size() - first) / shape_.clusters_per_step;
    if (steps > 0)
      part.entries.push_back(
          {offset_of_slot(atom, shape_), 0, masked ? steps : 0, masked ? 0 : steps});
  });
  part.entry_count = part.entries.size();
  part.j_count = part.j_offsets.size();
  part.j_offsets.resize(part.j_count + overrun, 0);
  part.masks.assign(masked ? 2 * part.j_count / shape_.clusters_per_step : 0, ~std::uint64_t{0});
}

void PairList::choose_columns(const Grid::Column& home, const SlotRange& slots,
                              std::uint32_t shift_index, double radius, ListPart& part) const {
  const Vec3& shift = shifts_[shift_index];
  part.ranges.clear();
  part.found_columns.clear();
  grid_.find_columns({home.bounds.low + shift, home.bounds.high + shift}, radius,
                     part.found_columns);
  const bool shifted = shift_index != 0;
  if (shifted && part.found_columns.empty()) return;

  const std::uint32_t n = shape_.n;
  const GridView grid = grid_.view();
  const Heights heights{grid.low[2], grid.high[2], grid.z_disorder};
  const auto take = [&](const Grid::Column& column) {
    SlotRange clusters{column.clusters.begin, column.clusters.end};
    if (slots.end - slots.begin < home.atom_count) {
      clusters = heights.within_reach(clusters, {slots.begin / n, (slots.end + n - 1) / n}, shift.z,
                                      radius);
    }
    part.ranges.push_back({clusters.begin, clusters.end});
    const SlotRange reached{clusters.begin * n, clusters.end * n};
    if (reached.begin < part.own.begin || reached.end > part.own.end) part.reached.add(reached);
  };
  if (!shifted) take(home);
  for (const std::uint32_t index : part.found_columns) {
    const Grid::Column& other = grid_.columns()[index];
    if (shifted || &other > &home || (&other < &home && shape_.kind == ListKind::full)) take(other);
  }
}

SlotLayout PairList::layout() const {
  SlotLayout layout{.centre = grid_.centre(),
                    .order = grid_.order(),
                    .occupied = {},
                    .ghosts = {},
                    .shifts = shifts_,
                    .slot_count = grid_.slot_count()};
  for (const Grid::Column& column : grid_.columns())
    layout.occupied.push_back({column.first_slot, column.first_slot + column.atom_count});
  for (const ListPart& part : parts_) layout.parts.push_back({part.own, &part.reached});
  return layout;
}

ForceView PairList::view(std::size_t part_index) const {
  const ListPart& part = parts_[part_index];
  ForceView view{};
  view.entries = part.entries.data();
  view.entry_count = part.entry_count;
  view.j_offsets = part.j_offsets.data();
  view.masks = has_exclusions_ ? part.masks_with_exclusions.data() : part.masks.data();
  return view;
}

}  // namespace forcebench::cluster
