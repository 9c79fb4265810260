#include "systems/setup/potential_kind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "systems/core/error.hpp"

namespace forcebench {

bool PotentialKind::takes(std::string_view flag) const {
  if (flag == "--potential-file") return !file_mark.empty();
  if (flag == "--cutoff") return !by_element;
  return std::ranges::count(options, flag, &PotentialOption::flag) > 0;
}

bool PotentialKind::runs(std::string_view pair_style) const {
  Words styles;
  split_words(pair_styles, styles);
  return std::ranges::count(styles, pair_style) > 0;
}

std::vector<std::string_view> potential_options_in(const SystemSelection& selection) {
  std::vector<std::string_view> flags;
  if (!selection.potential_files.empty()) flags.emplace_back("--potential-file");
  for (const auto& option : selection.numbers) flags.push_back(option.first);
  for (const auto& option : selection.words) flags.push_back(option.first);
  if (selection.cutoff) flags.emplace_back("--cutoff");
  return flags;
}

void require_positive(std::string_view option, double value, Zero zero) {
  if (std::isfinite(value) && (value > 0 || (value == 0 && zero == Zero::allowed))) return;
  throw InputError(fmt::format("{} must be a finite number {}, not {}", option,
                               zero == Zero::allowed ? "of 0 or more" : "above 0", value));
}

void override_by_type(std::string_view option, std::span<const double> given, Zero zero,
                      std::vector<double>& values) {
  if (given.empty()) return;
  if (given.size() != 1 && given.size() != values.size()) {
    throw InputError(
        fmt::format("{} has {} values, but the system has {} atom type{}; give one value, or one "
                    "for each type",
                    option, given.size(), values.size(), values.size() == 1 ? "" : "s"));
  }
  for (std::size_t type = 0; type < values.size(); ++type) {
    values[type] = given[given.size() == 1 ? 0 : type];
    require_positive(option, values[type], zero);
  }
}

bool is_shifted(const SystemSelection& selection) {
  if (!selection.has(shift_option.flag))
    return selection.stated().shifted.value_or(Stated<bool>{}).value;
  const std::string& word = selection.words_of(shift_option.flag)[0];
  if (word != "yes" && word != "no")
    throw InputError(fmt::format("{} is yes or no, not {}", shift_option.flag, quote(word)));
  return word == "yes";
}

std::string only_potential_file(const SystemSelection& selection) {
  const std::vector<std::string>& files = selection.potential_files;
  if (files.empty()) return {};
  for (const std::string& file : files) {
    if (file != files.back())
      leave_out(file, "a potential file", "only EAM files of one element mix, so the last counts");
  }
  return files.back();
}

std::string units_tag(TextReader& reader) {
  const Words& words = reader.words();
  const auto tag = std::ranges::find(words, "UNITS:");
  return words.end() - tag > 1 ? std::string(tag[1]) : "";
}

double energy_scale(const std::string& tag, const Units& units, std::string_view file) {
  if (tag.empty() || tag == units.style) return 1;
  const Units* own = units_of_style(tag);
  if (own == nullptr || own->is_reduced() || own->angstroms != units.angstroms) {
    throw InputError(
        fmt::format("{}:1: the file is in {} units, which cannot be converted to {} units", file,
                    quote(tag), units.style));
  }
  return own->kilocalories_per_mole / units.kilocalories_per_mole;
}

void adopt_units(const Units& units, System& system) {
  const Units own = std::exchange(system.units, units);
  if (own == units) return;
  const bool converts = !own.is_reduced() && !units.is_reduced();
  system.skin = converts ? system.skin * own.angstroms / units.angstroms : units.usual_skin;
  system.run.dt = converts ? system.run.dt * own.picoseconds / units.picoseconds : units.usual_dt;
}

void set_metal_defaults(System& system, double dt) {
  system.units = metal_units;
  system.skin = 1;
  system.run = {.steps = 100, .dt = dt, .rebuild_every = 0};
}

}  // namespace forcebench
