#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "systems/core/periodic_table.hpp"

namespace forcebench {

// Which of a potential file's elements a system uses.
struct ElementChoice {
  std::vector<std::size_t> used;             // Places among the file's names, each once.
  std::vector<std::size_t> element_of_type;  // Places in `used`.

  // `wanted` has a name for each type. An empty one takes the file's element, if it has only one.
  // Throws InputError.
  static ElementChoice of(std::span<const std::string> wanted,
                          std::span<const std::string> available, std::string_view file);
};

}  // namespace forcebench
