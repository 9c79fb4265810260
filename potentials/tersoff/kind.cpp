#include <fmt/format.h>

#include <algorithm>

#include "potentials/tersoff/tersoff.hpp"
#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/setup/by_element.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {
namespace tersoff {
namespace {

// In the order of Tersoff::Entry.
constexpr std::array<TripletColumn, 14> columns{{{"m"},
                                                 {"gamma"},
                                                 {"lambda3", true},
                                                 {"c"},
                                                 {"d"},
                                                 {"costheta0", true},
                                                 {"n"},
                                                 {"beta"},
                                                 {"lambda2"},
                                                 {.name = "B", .is_energy = true},
                                                 {"R"},
                                                 {"D"},
                                                 {"lambda1"},
                                                 {.name = "A", .is_energy = true}}};

constexpr TripletFormat format{"Tersoff", columns};

// What keeps an entry from being evaluated, if anything. Files fill unused fields with zeros.
std::string_view flaw_of(const Tersoff::Entry& entry, bool of_a_pair) {
  if (entry.m != 1 && entry.m != 3) return "m must be 1 or 3";
  if (entry.D > entry.R) return "D cannot be more than R";
  if (entry.cutoff() > max_length) return "R + D is past the limit for a length";
  if (entry.d == 0 && entry.c * entry.gamma != 0) return "d must be above 0";
  if (of_a_pair && entry.n < 0.01 && entry.B != 0) return "n must be at least 0.01";
  return {};
}

void apply_options(const SystemSelection& selection, System& system) {
  if (const auto triplets = Triplets::load(selection, format, system)) {
    Tersoff::set(*triplets, system);
    note_elements(selection, triplets->source, system);
  }
}

}  // namespace

void set_defaults(System& system) { set_metal_defaults(system, 0.001); }

PotentialKind kind() {
  return {.name = "tersoff",
          .cases = cases(),
          .file_mark = ".tersoff",
          .opens_file = [](const Opening& opening) { return format.opens(opening); },
          .pair_styles = "tersoff",
          .by_element = true,
          .units = &metal_units,
          .in_quick_suite = true,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace tersoff

void Tersoff::set(const Triplets& triplets, System& system) {
  Tersoff potential;
  potential.element_of_type = triplets.element_of_type;
  const std::size_t count = potential.element_count = triplets.element_count;
  system.cutoff = 0;
  for (std::size_t place = 0; place < triplets.entries.size(); ++place) {
    const Entry& entry = potential.entries.emplace_back(triplets.entries[place].as<Entry>());
    const bool of_a_pair = place % count == place / count % count;
    if (const std::string_view flaw = tersoff::flaw_of(entry, of_a_pair); !flaw.empty())
      triplets.refuse(place, flaw);
    system.cutoff = std::max(system.cutoff, entry.cutoff());
  }
  if (system.cutoff == 0)
    throw InputError(fmt::format("{}: every cutoff R + D is 0", triplets.source));
  system.potential = std::move(potential);
}

}  // namespace forcebench
