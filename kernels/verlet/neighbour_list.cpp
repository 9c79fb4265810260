#include "kernels/verlet/neighbour_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "kernels/host/threads.hpp"
#include "kernels/search/periodic_shifts.hpp"
#include "systems/core/error.hpp"

namespace forcebench::verlet {
namespace {

// A little over the radius, so that after rounding to whole cells an atom still reaches only 3 x 3.
constexpr double column_width_in_radii = 1.1;
constexpr double z_cells_per_column_width = 32;

bool inside(const Vec3& p, const Bounds& bounds) {
  return p.x >= bounds.low.x && p.x <= bounds.high.x && p.y >= bounds.low.y &&
         p.y <= bounds.high.y && p.z >= bounds.low.z && p.z <= bounds.high.z;
}

}  // namespace

void make_room(ListPart& part, OffsetBuffer& buffer, std::size_t more) {
  part.j_offsets.resize((buffer.size + more) * 3 / 2);
  buffer.data = part.j_offsets.data();
  buffer.capacity = part.j_offsets.size();
}

void NeighbourList::build(const System& system) {
  const Bounds bounds = Bounds::of(system.atoms.position);
  const double radius = with_rounding_margin(system.list_radius(), bounds);
  centre_ = bounds.centre();
  sort_atoms(system, bounds, radius);
  // Hardware gathers take signed 32-bit offsets.
  const std::size_t most_slots = std::numeric_limits<std::int32_t>::max() / shape_.stride;
  if (slot_count() > most_slots) {
    throw InputError(fmt::format(
        "{}: {} atoms and periodic images are more than the {} that this layout can address",
        system.name, slot_count(), most_slots));
  }
  for (int k = 0; k < 3; ++k) {
    position_[k].resize(slot_count() + widest_vector);
    auto next = std::ranges::copy(sorted_.own().coordinates(k), position_[k].begin()).out;
    next = std::ranges::copy(sorted_.others().coordinates(k), next).out;
    std::fill(next, position_[k].end(), far_away);
  }

  row_begin_.resize(system.own_atom_count());
  row_length_.resize(system.own_atom_count());
  parts_.resize(thread_count());
  for_each_part(parts_.size(), [&](std::size_t part) { search_part(part, radius); });
}

void NeighbourList::sort_atoms(const System& system, const Bounds& bounds, double radius) {
  const double spacing = column_width_in_radii * radius;
  const double z_spacing = spacing / z_cells_per_column_width;
  const std::span<const Vec3> positions = system.atoms.position;
  sorted_.sort_own(positions.first(system.own_atom_count()), bounds, centre_, spacing, z_spacing);
  make_ghosts(system, radius);
  const std::span<const Vec3> others =
      system.halo != nullptr ? positions.last(system.halo->size()) : ghost_positions_;
  sorted_.sort_others(others, Bounds::of(others), centre_, spacing, z_spacing);
  ghosts_.resize(unsorted_ghosts_.size());
  for (std::size_t k = 0; k < ghosts_.size(); ++k)
    ghosts_[k] = unsorted_ghosts_[sorted_.others().order()[k]];
}

// A half list has ghosts on one side only, and lists every pair with them.
void NeighbourList::make_ghosts(const System& system, double radius) {
  const std::vector<Vec3>& positions = system.atoms.position;
  const std::span<const std::uint32_t> order = sorted_.own().order();
  const Fractions fractions(system.box);
  const Bounds reach = fractions.around(positions, radius);
  shifts_ = periodic_shifts(system.box, reach, radius, shape_.kind);
  unsorted_ghosts_.clear();
  ghost_positions_.clear();
  if (shifts_.size() == 1) return;
  std::vector<Vec3> steps;
  for (const Vec3& shift : shifts_) steps.push_back(fractions.of(shift));
  for (std::uint32_t slot = 0; slot < positions.size(); ++slot) {
    const Vec3& position = positions[order[slot]];
    const Vec3 fraction = fractions.of(position);
    bool has_image = false;
    for (int k = 0; k < 3; ++k) {
      has_image |= system.box.periodic[k] &&
                   (fraction[k] + 1 <= reach.high[k] || fraction[k] - 1 >= reach.low[k]);
    }
    for (std::uint32_t s = 1; has_image && s < shifts_.size(); ++s) {
      if (!inside(fraction + steps[s], reach)) continue;
      unsorted_ghosts_.push_back({slot, s});
      ghost_positions_.push_back(position + shifts_[s]);
    }
  }
}

void NeighbourList::search_part(std::size_t index, double radius) {
  ListPart& part = parts_[index];
  const std::span<const Columns::Column> columns = sorted_.own().columns();
  const auto first_slot = [&](std::size_t column) -> std::uint32_t {
    return column < columns.size() ? columns[column].first : row_begin_.size();
  };
  const auto [begin, end] = sorted_.columns_of_part(index, parts_.size());
  const auto dummy = static_cast<std::uint32_t>(slot_count() - 1);
  part.rows = {first_slot(begin), first_slot(end)};
  part.reached.clear();
  part.reached.add(part.rows);
  part.reached.add({dummy, dummy + 1});

  OffsetBuffer buffer{part.j_offsets.data(), 0, part.j_offsets.size()};
  for (std::uint32_t home = begin; home < end; ++home) {
    choose_columns(home, radius, part);
    const SearchJob job{.position = {position_[0].data(), position_[1].data(), position_[2].data()},
                        .radius = static_cast<float>(radius),
                        .z_disorder = static_cast<float>(sorted_.z_disorder()),
                        .dummy_slot = dummy,
                        .home = {first_slot(home), first_slot(home + 1)},
                        .columns = part.ranges.data(),
                        .column_count = part.ranges.size(),
                        .row_begin = row_begin_.data(),
                        .row_length = row_length_.data()};
    search_column_(shape_, job, part, buffer);
  }
  part.pair_count = buffer.size;
  part.reached.merge();
}

void NeighbourList::choose_columns(std::uint32_t home, double radius, ListPart& part) const {
  const std::span<const Columns::Column> own = sorted_.own().columns();
  part.found_columns.clear();
  sorted_.find(own[home].bounds, radius, part.found_columns);
  part.ranges.clear();
  for (const std::uint32_t other : part.found_columns) {
    if (shape_.kind == ListKind::half ? other <= home : other == home) continue;
    const bool is_own = other < own.size();
    const Columns::Column& column =
        is_own ? own[other] : sorted_.others().columns()[other - own.size()];
    const std::uint32_t first = column.first + (is_own ? 0 : row_begin_.size());
    const SlotRange range{first, first + column.count};
    part.ranges.push_back(range);
    if (first < part.rows.begin || first >= part.rows.end) part.reached.add(range);
  }
}

void NeighbourList::assign(const IndexRows& list) {
  given_order_.resize(list.local_count);
  std::iota(given_order_.begin(), given_order_.end(), 0);
  const std::uint32_t dummy = list.local_count * shape_.stride;
  AlignedVector<std::uint32_t>& offsets = parts_[0].j_offsets;
  row_begin_.clear();
  row_length_.clear();
  offsets.clear();
  list.for_each_row([&](std::uint32_t /*atom*/, std::span<const std::uint32_t> row) {
    row_begin_.push_back(offsets.size());
    row_length_.push_back(row.size());
    for (const std::uint32_t slot : row) offsets.push_back(slot * shape_.stride);
    while (offsets.size() % shape_.pad_to != 0) offsets.push_back(dummy);
  });
  parts_[0].rows = {0, static_cast<std::uint32_t>(row_begin_.size())};
  parts_[0].pair_count = offsets.size();
  offsets.resize(offsets.size() + widest_vector, dummy);
}

void NeighbourList::flatten() {
  for_each_part(parts_.size(), [&](std::size_t index) {
    ListPart& part = parts_[index];
    // A masked last vector loads i-atoms past the end too.
    part.i_offsets.assign(part.pair_count + widest_vector, part.rows.begin * shape_.stride);
    for (std::size_t slot = part.rows.begin; slot < part.rows.end; ++slot)
      std::fill_n(part.i_offsets.begin() + row_begin_[slot], row_length_[slot],
                  slot * shape_.stride);
  });
}

std::span<const std::uint32_t> NeighbourList::order() const {
  if (!given_order_.empty()) return given_order_;
  return ghosts_.empty() ? sorted_.order() : sorted_.own().order();
}

SlotLayout NeighbourList::layout() const {
  SlotLayout layout{.centre = centre_,
                    .order = order(),
                    .occupied = {{0, static_cast<std::uint32_t>(order().size())}},
                    .ghosts = ghosts_,
                    .shifts = shifts_,
                    .slot_count = slot_count()};
  for (const ListPart& part : parts_) layout.parts.push_back({part.rows, &part.reached});
  return layout;
}

ListView NeighbourList::view(std::size_t part) const {
  const ListPart& own = parts_[part];
  const auto [begin, end] = own.rows;
  return {end - begin,
          row_begin_.data() + begin,
          row_length_.data() + begin,
          own.j_offsets.data(),
          own.i_offsets.data(),
          own.pair_count,
          begin};
}

IndexRows NeighbourList::index_rows(int width) const {
  IndexRows result;
  result.local_count = order().size();
  result.ghost_count = ghosts_.size();
  result.width = width;
  for (const ListPart& part : parts_) {
    for (std::uint32_t i = part.rows.begin; i < part.rows.end; ++i) {
      result.rows.push_back({i, row_length_[i]});
      for (const std::uint32_t offset :
           std::span(part.j_offsets).subspan(row_begin_[i], row_length_[i]))
        result.indices.push_back(offset / shape_.stride);
    }
  }
  return result;
}

std::size_t NeighbourList::bytes() const {
  std::size_t bytes = bytes_of(ghosts_);
  for (const ListPart& part : parts_)
    bytes += part.pair_count * sizeof part.j_offsets[0] + bytes_of(part.i_offsets);
  return bytes + (parts_[0].i_offsets.empty() ? bytes_of(row_begin_, row_length_) : 0);
}

}  // namespace forcebench::verlet
