#include "systems/core/warning.hpp"

#include <algorithm>
#include <utility>

namespace forcebench {
namespace {

thread_local std::vector<Warning> kept_warnings;

void keep(Warning warning) {
  if (std::ranges::count(kept_warnings, warning.text, &Warning::text) == 0)
    kept_warnings.push_back(std::move(warning));
}

}  // namespace

void warn(const std::string& text) { keep({text}); }

void leave_out(const std::string& source, const std::string& what, const std::string& way_on) {
  keep({source + ": left out: " + what + (way_on.empty() ? "" : "; " + way_on), what});
}

std::vector<Warning> take_warnings() { return std::exchange(kept_warnings, {}); }

}  // namespace forcebench
