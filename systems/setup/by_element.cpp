#include "systems/setup/by_element.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"
#include "systems/setup/elements.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {

bool has_potential_file(const SystemSelection& selection) {
  if (!selection.potential_files.empty()) return true;
  if (!selection.input.empty())
    throw InputError(fmt::format("--potential {} needs --potential-file", selection.potential));
  if (!selection.elements.empty())
    throw InputError("--elements applies to a case only with --potential-file");
  return false;
}

void settle_elements(const SystemSelection& selection, std::span<const std::string> available,
                     System& system) {
  if (!selection.elements.empty()) return;
  if (selection.file == nullptr) {
    if (available.size() == 1 && system.type_count() == 1) system.elements = {""};
    return;
  }
  const std::vector<std::string>& likely = selection.file->likely_elements;
  const auto is_available = [&](std::string_view name) {
    return std::ranges::count(available, name, symbol_in) == 1;
  };
  if (likely.size() == system.elements.size() && std::ranges::all_of(likely, is_available) &&
      std::ranges::all_of(system.elements, &std::string::empty))
    system.elements = likely;
}

double element_energy_scale(const std::string& tag, const System& system, const std::string& file) {
  if (tag.empty() && system.units != metal_units) {
    warn(
        fmt::format("{}:1: the file has no UNITS: tag, so as in LAMMPS it counts as in {} units; "
                    "if it is in eV, end this line with `UNITS: metal`",
                    file, system.units.style));
  }
  return energy_scale(tag, system.units, file);
}

void note_elements(const SystemSelection& selection, const std::string& files, System& system) {
  std::vector<std::string> types;
  for (const std::string& element : system.elements) {
    types.push_back(fmt::format("type {} is {}", types.size() + 1,
                                element.empty() ? "its one element" : element));
  }
  system.account.note(Account::Topic::parameters, files + ": " + brief_list(types),
                      selection.source_of("--potential-file"));
  system.account.note(Account::Topic::cutoff, fmt::format("{:g}", system.cutoff), files);
}

}  // namespace forcebench
