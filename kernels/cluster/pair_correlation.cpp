#include "kernels/cluster/pair_correlation.hpp"

#include <algorithm>
#include <numbers>

#include "kernels/cluster/family.hpp"
#include "kernels/cluster/pair_list.hpp"

namespace forcebench::cluster {
namespace {

// As Pall and Hess advise for a list that is used once, the search tests no atoms.
constexpr ListShape shape{.m = 4, .n = 4, .boxes_only = true};

struct Slot {
  Vec3 position;
  std::size_t type = 0;
  std::uint64_t is_atom = 0;
};

}  // namespace

PairCorrelation::PairCorrelation(const System& system, std::size_t bins)
    : bins_(bins),
      bin_width_(system.cutoff / static_cast<double>(bins)),
      volume_(system.box.volume()),
      atoms_of_type_(system.type_count() <= most_types ? system.type_count() : 1),
      counts_(row_of(type_count(), 0)) {
  System searched = system;
  searched.skin = 0;
  searched.box.wrap(searched.atoms.position);
  PairList list(shape, best_search(shape.m));
  list.build(searched);
  list.add_exclusions(searched, true);

  std::vector<Slot> slots(list.grid().slot_count());
  list.grid().for_each_atom([&](std::uint32_t atom, std::uint32_t slot) {
    const std::size_t type = type_count() > 1 ? searched.atoms.type[atom] : 0;
    slots[slot] = {searched.atoms.position[atom], type, 1};
    ++atoms_of_type_[type];
  });

  // No pair takes a branch: those that do not count add zero, or go to the extra bin.
  for (std::size_t part = 0; part < list.part_count(); ++part) {
    ForceView view = list.view(part);
    for (const Entry& entry : std::span(view.entries, view.entry_count)) {
      const Slot* const i = &slots[slot_of_offset(entry.i_offset, shape)];
      const Vec3 shift = list.shifts()[entry.shift_offset / 3];
      for (std::uint32_t step = 0; step < entry.masked_steps + entry.plain_steps; ++step) {
        const Slot* const j = &slots[slot_of_offset(*view.j_offsets++, shape)];
        std::uint64_t counted = ~std::uint64_t{0};
        if (step < entry.masked_steps) {
          counted = view.masks[0] & view.masks[1];
          view.masks += 2;
        }
        for (int pair = 0; pair < shape.m * shape.n; ++pair) {
          const Slot& a = i[pair / shape.n];
          const Slot& b = j[pair % shape.n];
          const double bin = norm(a.position + shift - b.position) / bin_width_;
          counts_[row_of(a.type, b.type) +
                  static_cast<std::size_t>(std::min(static_cast<double>(bins), bin))] +=
              counted >> pair & a.is_atom & b.is_atom;
        }
      }
    }
  }
}

std::uint64_t PairCorrelation::pairs(std::size_t a, std::size_t b, std::size_t bin) const {
  return counts_[row_of(a, b) + bin] + (a != b ? counts_[row_of(b, a) + bin] : 0);
}

double PairCorrelation::share_of_volume(std::size_t bin) const {
  const auto k = static_cast<double>(bin);
  return 4 * std::numbers::pi / 3 * (3 * k * (k + 1) + 1) * std::pow(bin_width_, 3) / volume_;
}

double PairCorrelation::g(std::size_t a, std::size_t b, std::size_t bin) const {
  const double all_pairs = atoms_of_type_[a] * atoms_of_type_[b] / (a == b ? 2 : 1);
  return static_cast<double>(pairs(a, b, bin)) / (all_pairs * share_of_volume(bin));
}

double PairCorrelation::g_of_all(std::size_t bin) const {
  double atoms = 0;
  std::uint64_t found = 0;
  for (std::size_t a = 0; a < type_count(); ++a) {
    atoms += atoms_of_type_[a];
    for (std::size_t b = a; b < type_count(); ++b) found += pairs(a, b, bin);
  }
  return static_cast<double>(found) / (atoms * atoms / 2 * share_of_volume(bin));
}

}  // namespace forcebench::cluster
