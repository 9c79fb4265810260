#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>

#include "potentials/table/table.hpp"
#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/temperature.hpp"
#include "systems/core/warning.hpp"
#include "systems/setup/crystal.hpp"

namespace forcebench::table {
namespace {

using Pairs = ByPair<Tabulated::Values>;

constexpr PotentialOption points_option{"--table-points", "N", PotentialOption::Takes::number,
                                        "The points at which kernels hold each table"};

std::optional<std::size_t> points_in(const SystemSelection& selection) {
  if (!selection.has(points_option.flag)) return std::nullopt;
  const double points = selection.numbers_of(points_option.flag)[0];
  if (!(points >= 2 && points <= max_table_values) || points != std::floor(points)) {
    throw InputError(fmt::format("{} must be a whole number from 2 to {}, not {}",
                                 points_option.flag, max_table_values, points));
  }
  return static_cast<std::size_t>(points);
}

double spacing_in(const System& system) {
  return std::cbrt(system.box.volume() / static_cast<double>(system.atom_count()));
}

// Of a system from a file. A case keeps its own.
void take_units(const Section& section, System& system) {
  if (section.units == "metal") {
    set_metal_defaults(system, 0.001);
  } else if (!section.units.empty() && section.units != "lj") {
    warn(
        fmt::format("{}: forces and energies are in the table's {} units, but temperature, "
                    "pressure and time in reduced ones",
                    section.source, quote(section.units)));
  }
}

void set_defaults(System& system) {
  system.cutoff = 0;
  system.potential = Tabulated(Pairs::unset(system.type_count()));
}

void apply_options(const SystemSelection& selection, System& system) {
  auto& potential = system.potential.as<Tabulated>();
  const std::string& file = selection.potential_file;
  std::map<std::pair<std::string, std::string>, std::shared_ptr<const Section>> sections;
  const auto entry_of = [&](const std::string& path, std::string_view keyword) {
    auto& section = sections[{path, std::string(keyword)}];
    if (!section) section = std::make_shared<Section>(Section::read(path, keyword));
    return Pairs::Entry{{section}, selection.cutoff.value_or(section->r.back()), true};
  };
  const auto read = [&](PairLine& line) {
    const Pairs::Entry entry = file.empty() ? entry_of(std::string(line.word(0)), line.word(1))
                                            : entry_of(file, line.word(0));
    line.cutoff = line.cutoff.value_or(entry.cutoff);
    return entry.values;
  };
  // A case's own cutoff gives way to the option.
  for (Pairs::Entry& entry : potential.pairs.entries) entry.cutoff = Pairs::Entry{}.cutoff;
  if (!file.empty() && !selection.has(pair_coeff_option.flag))
    std::ranges::fill(potential.pairs.entries, entry_of(file, {}));
  apply_pair_coefficients(selection, file.empty() ? "FILE KEYWORD" : "KEYWORD", read,
                          potential.pairs, system);
  potential.resample({points_in(selection), spacing_in(system)});
  const Section* tagged = nullptr;
  for (const auto& [name, section] : sections) {
    if (section->units.empty()) continue;
    if (tagged != nullptr && tagged->units != section->units) {
      throw InputError(fmt::format("{} is in {} units, but {} in {}", tagged->source,
                                   quote(tagged->units), section->source, quote(section->units)));
    }
    tagged = section.get();
  }
  if (tagged != nullptr && !selection.input.empty()) take_units(*tagged, system);
}

// Far enough for any usual --cutoff.
std::shared_ptr<const Section> lennard_jones_section() {
  auto section = std::make_shared<Section>(Section{"lj-table", {}, {}, {}});
  for (int thousandths = 500; thousandths <= 6000; ++thousandths) {
    const double r = thousandths / 1000.0, attraction = 1 / (r * r * r * r * r * r);
    section->r.push_back(r);
    section->energy.push_back(4 * attraction * (attraction - 1));
    section->force.push_back(24 * attraction * (2 * attraction - 1) / r);
  }
  return section;
}

System lennard_jones_case(const Cells& cells, const Ranks* ranks) {
  System system = cubic_crystal(cells, ranks, std::cbrt(4 / 0.8442), {""}, {0});
  Tabulated potential(Pairs{1, {{{lennard_jones_section()}, system.cutoff, true}}});
  potential.resample({std::nullopt, spacing_in(system)});
  system.potential = std::move(potential);
  system.mass = {1};
  jitter(system, 0.12);
  draw_velocities(system, 1);
  return system;
}

constexpr std::array cases{
    Case{.name = "lj-table",
         .description = "Shaken FCC lattice of 32,000 atoms, Lennard-Jones from a table",
         .potential = "table",
         .is_default = true,
         .default_cells = {20, 20, 20},
         .builder = lennard_jones_case}};

}  // namespace

PotentialKind kind() {
  static constexpr std::array options{pair_coeff_option, points_option};
  return {.name = "table",
          .cases = cases,
          .options = options,
          .file_mark = ".table",
          .angstroms_per_unit = 1,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace forcebench::table
