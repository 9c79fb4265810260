#include "systems/setup/potential_kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"

namespace forcebench {

bool PotentialKind::takes(std::string_view flag) const {
  if (flag == "--potential-file") return !file_mark.empty();
  if (flag == "--cutoff") return !by_element;
  return std::ranges::count(options, flag, &PotentialOption::flag) > 0;
}

std::vector<std::string_view> potential_options_in(const SystemSelection& selection) {
  std::vector<std::string_view> flags;
  if (!selection.potential_file.empty()) flags.emplace_back("--potential-file");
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

void set_metal_defaults(System& system, double dt) {
  system.units = metal_units;
  system.skin = 1;
  system.run = {.steps = 100, .dt = dt, .rebuild_every = 0};
}

}  // namespace forcebench
