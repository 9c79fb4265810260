#pragma once

#include <optional>
#include <string_view>

namespace forcebench {

// "Si" for "Si(D)", a name that tells one of several parameter sets.
std::string_view symbol_in(std::string_view name);
// Empty if there is no such element.
std::string_view symbol_of(long atomic_number);
std::optional<double> atomic_weight(std::string_view name);

}  // namespace forcebench
