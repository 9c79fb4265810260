#include "systems/setup/elements.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {
namespace {

std::size_t find_element(const std::string& name, std::span<const std::string> available,
                         std::string_view file) {
  if (const auto exact = std::ranges::find(available, name); exact != available.end())
    return exact - available.begin();
  const auto fits = [&](const std::string& other) {
    return name.empty() || other.empty() || lower_case(symbol_in(other)) == lower_case(name);
  };
  const auto count = std::ranges::count_if(available, fits);
  if (count == 1) return std::ranges::find_if(available, fits) - available.begin();

  std::string names;
  for (const std::string& other : available) names += (names.empty() ? "" : ", ") + quote(other);
  if (count == 0)
    throw InputError(fmt::format("{} has no element {}; it has {}", file, quote(name), names));
  throw InputError(fmt::format("{} has the elements {}; name one for each atom type in --elements",
                               file, names));
}

}  // namespace

ElementChoice ElementChoice::of(std::span<const std::string> wanted,
                                std::span<const std::string> available, std::string_view file) {
  ElementChoice choice;
  for (const std::string& name : wanted) {
    const std::size_t place = find_element(name, available, file);
    const auto found = std::ranges::find(choice.used, place);
    choice.element_of_type.push_back(found - choice.used.begin());
    if (found == choice.used.end()) choice.used.push_back(place);
  }
  if (choice.used.size() > max_elements) {
    throw InputError(fmt::format("{}: {} elements are more than the limit of {}", file,
                                 choice.used.size(), max_elements));
  }
  return choice;
}

}  // namespace forcebench
