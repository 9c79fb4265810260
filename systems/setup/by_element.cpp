#include "systems/setup/by_element.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"

namespace forcebench {

bool has_potential_file(const SystemSelection& selection) {
  if (!selection.potential_file.empty()) return true;
  if (!selection.input.empty())
    throw InputError(fmt::format("--potential {} needs --potential-file", selection.potential));
  if (!selection.elements.empty())
    throw InputError("--elements applies to a case only with --potential-file");
  return false;
}

void lend_lattice(const SystemSelection& selection, std::size_t file_elements, System& system) {
  if (selection.input.empty() && selection.elements.empty() && file_elements == 1 &&
      system.type_count() == 1) {
    system.elements = {""};
  }
}

void require_metal_units(TextReader& reader) {
  const Words& words = reader.words();
  const auto tag = std::ranges::find(words, "UNITS:");
  if (words.end() - tag > 1 && tag[1] != "metal")
    reader.fail("the file is in " + quote(tag[1]) + " units; only metal units (eV) can be read");
}

}  // namespace forcebench
