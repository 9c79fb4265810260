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

// A file's atoms that state no units take the table's. Otherwise the table takes the system's.
void match_units(const SystemSelection& selection, const std::string& path, Section& section,
                 bool is_first_tag, System& system) {
  if (selection.file == nullptr) return;
  const Units* own = units_of_style(section.units);
  if (selection.units.empty() && !selection.stated().units && is_first_tag) {
    if (own == &metal_units) set_metal_defaults(system, 0.001);
    if (own != nullptr) {
      adopt_units(*own, system);
      system.account.note(Account::Topic::units, "", path + ":1");
    } else {
      warn(
          fmt::format("{}: forces and energies are in the table's {} units, but temperature, "
                      "pressure and time in reduced ones",
                      section.source, quote(section.units)));
    }
  }
  if (own == nullptr && !selection.stated().is_whole) return;
  const double scale = energy_scale(section.units, system.units, path);
  for (auto* values : {&section.energy, &section.force}) {
    for (double& value : *values) value *= scale;
  }
  for (std::size_t end = 0; section.force_slopes && end < 2; ++end)
    (*section.force_slopes)[end] *= scale;
}

void name_other_interpolation(const StatedPhysics::PairStyle& style) {
  if (style.arguments.size() < 2) return;
  const bool is_fine = style.arguments[0] == "spline" && parse_number(style.arguments[1]) >= 10000;
  if (is_fine) return;
  leave_out(style.source,
            fmt::format("the errors of LAMMPS' {} table of {} points", quote(style.arguments[0]),
                        quote(style.arguments[1])),
            "forces follow the file's own spline");
}

// A keyword alone on its line, and then the count of its points.
bool opens_table(const Opening& opening) {
  Words words;
  for (std::size_t line = 0; line + 1 < opening.size(); ++line) {
    if (opening[line].starts_with('#')) continue;
    split_words(opening[line + 1], words);
    return words.size() > 1 && words[0] == "N";
  }
  return false;
}

void set_defaults(System& system) {
  system.cutoff = 0;
  system.potential = Tabulated(Pairs::unset(system.type_count()));
}

void apply_options(const SystemSelection& selection, System& system) {
  auto& potential = system.potential.as<Tabulated>();
  const std::string file = only_potential_file(selection);
  const Section* tagged = nullptr;
  std::map<std::pair<std::string, std::string>, std::shared_ptr<const Section>> sections;
  const auto entry_of = [&](const std::string& path, std::string_view keyword) {
    auto& section = sections[{path, std::string(keyword)}];
    if (!section) {
      const auto read = std::make_shared<Section>(Section::read(path, keyword));
      if (!read->units.empty()) {
        if (tagged != nullptr && tagged->units != read->units) {
          throw InputError(fmt::format("{} is in {} units, but {} in {}", tagged->source,
                                       quote(tagged->units), read->source, quote(read->units)));
        }
        match_units(selection, path, *read, tagged == nullptr, system);
        tagged = read.get();
      }
      section = read;
    }
    return Pairs::Entry{{section}, selection.cutoff.value_or(section->r.back()), true};
  };
  const auto read = [&](PairLine& line) {
    const Pairs::Entry entry =
        file.empty() ? entry_of(line.word(0), line.word(1)) : entry_of(file, line.word(0));
    line.cutoff = line.cutoff.value_or(entry.cutoff);
    return entry.values;
  };
  // A case's own cutoff gives way to the option.
  for (Pairs::Entry& entry : potential.pairs.entries) entry.cutoff = Pairs::Entry{}.cutoff;
  if (!file.empty() && !selection.has(pair_coeff_option.flag))
    std::ranges::fill(potential.pairs.entries, entry_of(file, {}));
  const bool takes_stated = file.empty() && states_style(selection, "table");
  if (takes_stated) name_other_interpolation(*selection.stated().pair_style);
  if (!file.empty()) system.account.note(Account::Topic::parameters, file, "--potential-file");
  apply_pair_coefficients(selection, PairSources::of(selection, takes_stated, std::nullopt),
                          file.empty() ? "FILE KEYWORD" : "KEYWORD", read, potential.pairs, system);
  potential.resample({points_in(selection), spacing_in(system)});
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
          .opens_file = opens_table,
          .pair_styles = "table",
          .units = &metal_units,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace forcebench::table
