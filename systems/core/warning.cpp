#include "systems/core/warning.hpp"

#include <fmt/core.h>

#include <set>

namespace forcebench {

void warn(const std::string& text) {
  static std::set<std::string> said;
  if (said.insert(text).second) fmt::print(stderr, "warning: {}\n", text);
}

}  // namespace forcebench
