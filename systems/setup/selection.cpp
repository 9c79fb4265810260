#include "systems/setup/selection.hpp"

#include "systems/readers/configuration.hpp"

namespace forcebench {

const StatedPhysics& SystemSelection::stated() const {
  static const StatedPhysics nothing;
  return file != nullptr ? file->physics : nothing;
}

std::string SystemSelection::source_of(std::string_view flag) const {
  const auto found = sources.find(flag);
  return found != sources.end() ? found->second : std::string(flag);
}

}  // namespace forcebench
