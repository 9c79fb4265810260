#include <fmt/format.h>

#include <cmath>

#include "potentials/sw/sw.hpp"
#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/temperature.hpp"
#include "systems/setup/by_element.hpp"
#include "systems/setup/crystal.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {
namespace sw {
namespace {

using Entry = StillingerWeber::Entry;

// In the order of Entry.
constexpr std::array<TripletColumn, 11> columns{{{.name = "epsilon", .is_energy = true},
                                                 {"sigma"},
                                                 {"a"},
                                                 {"lambda"},
                                                 {"gamma"},
                                                 {"costheta0", true},
                                                 {"A"},
                                                 {"B"},
                                                 {"p"},
                                                 {"q"},
                                                 {"tol"}}};

constexpr TripletFormat format{"Stillinger-Weber", columns};

// To the six or seven digits of a file.
bool same(double a, double b) { return std::abs(a - b) <= 1e-5 * std::abs(a); }

bool same_pair_term(const Entry& a, const Entry& b) {
  return same(a.A * a.epsilon, b.A * b.epsilon) &&
         (a.A * a.epsilon == 0 || (same(a.sigma, b.sigma) && same(a.a, b.a) && same(a.B, b.B) &&
                                   a.p == b.p && a.q == b.q && same(a.cutoff(), b.cutoff())));
}

bool same_angle_term(const Entry& a, const Entry& b) {
  return same(a.lambda * a.epsilon, b.lambda * b.epsilon) &&
         (a.lambda * a.epsilon == 0 || same(a.cos_theta0, b.cos_theta0));
}

// In LAMMPS, the order of its atoms would pick between two entries that differ for one term.
std::string_view flaw_of(const StillingerWeber& potential, std::size_t place) {
  const std::size_t count = potential.element_count;
  const std::size_t i = place / count / count, j = place / count % count, k = place % count;
  const Entry& entry = potential.entries[place];
  if (!same_angle_term(entry, potential.entry(i, k, j)))
    return "lambda * epsilon and costheta0 must be the same with the last two elements exchanged";
  if (j != k) return {};
  if (entry.a * entry.sigma > max_length) return "a * sigma is past the limit for a length";
  if (!same_pair_term(entry, potential.entry(j, i, i)))
    return "the two-body term must be the same from both ends of a pair";
  return {};
}

// Gives (i, j, k) and (i, k, j) the mean of their angle terms, which rounding may have parted.
void make_angles_symmetric(StillingerWeber& potential) {
  const std::size_t count = potential.element_count;
  for (std::size_t place = 0; place < potential.entries.size(); ++place) {
    const std::size_t j = place / count % count, k = place % count;
    if (j >= k) continue;
    Entry& a = potential.entries[place];
    Entry& b = potential.entries[place - (j * count + k) + (k * count + j)];
    a.lambda = b.lambda = (a.lambda * a.epsilon + b.lambda * b.epsilon) / 2;
    a.epsilon = b.epsilon = 1;
    a.cos_theta0 = b.cos_theta0 = (a.cos_theta0 + b.cos_theta0) / 2;
  }
}

void set_defaults(System& system) { set_metal_defaults(system, 0.001); }

void apply_options(const SystemSelection& selection, System& system) {
  if (const auto triplets = Triplets::load(selection, format, system)) {
    StillingerWeber::set(*triplets, system);
    note_elements(selection, triplets->source, system);
  }
}

// With the values of the paper, and the epsilon of 50 kcal/mol that it proposes.
System silicon_case(const Cells& cells, const Ranks* ranks) {
  TripletFile parameters{.source = "the case", .elements = {"Si"}, .entries = {}};
  parameters.entries[{0, 0, 0}] = TripletFile::Entry::of(
      Entry{2.1683, 2.0951, 1.8, 21, 1.2, -1.0 / 3, 7.049556277, 0.6022245584, 4, 0, 0});
  System system = cubic_crystal(cells, ranks, 5.431, {"Si"}, {0, 0});
  set_defaults(system);
  StillingerWeber::set(Triplets::choose(parameters, system), system);
  // The second neighbours lie just past the cutoff, so a perfect lattice has too few bonds.
  jitter(system, 0.12);
  draw_velocities(system, 1000);
  return system;
}

constexpr std::array cases{
    Case{.name = "si-sw",
         .description = "Shaken diamond lattice of 32,000 Si atoms at 1000 K, Stillinger-Weber",
         .potential = "sw",
         .is_default = true,
         .default_cells = {20, 20, 10},
         .builder = silicon_case}};

}  // namespace

PotentialKind kind() {
  return {.name = "sw",
          .cases = cases,
          .file_mark = ".sw",
          .opens_file = [](const Opening& opening) { return format.opens(opening); },
          .pair_styles = "sw",
          .by_element = true,
          .units = &metal_units,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace sw

double StillingerWeber::Entry::cutoff() const {
  if (tol == 0) return a * sigma;
  // LAMMPS takes no tolerance above 0.01.
  return std::max(0.0, a * sigma + std::min(gamma, 1.0) * sigma / std::log(std::min(tol, 0.01)));
}

void StillingerWeber::set(const Triplets& triplets, System& system) {
  StillingerWeber potential;
  potential.element_of_type = triplets.element_of_type;
  const std::size_t count = potential.element_count = triplets.element_count;
  for (const TripletFile::Entry& entry : triplets.entries)
    potential.entries.push_back(entry.as<Entry>());
  system.cutoff = 0;
  for (std::size_t place = 0; place < potential.entries.size(); ++place) {
    if (const std::string_view flaw = sw::flaw_of(potential, place); !flaw.empty())
      triplets.refuse(place, flaw);
    if (place % count == place / count % count)
      system.cutoff = std::max(system.cutoff, potential.entries[place].cutoff());
  }
  if (system.cutoff == 0)
    throw InputError(fmt::format("{}: every cutoff a * sigma is 0", triplets.source));
  sw::make_angles_symmetric(potential);
  system.potential = std::move(potential);
}

}  // namespace forcebench
