#pragma once

// Judges the values of the options that every potential takes. All throw InputError.

#include <fmt/format.h>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {

inline void refuse_if(bool wrong, std::string_view message) {
  if (wrong) throw InputError(std::string(message));
}

inline void require_length(std::string_view option, double value, Zero zero) {
  require_positive(option, value, zero);
  refuse_if(value > max_length,
            fmt::format("{} {:g} is past the limit of {:g}", option, value, max_length));
}

template <class T>
std::array<T, 3> by_axis(std::string_view option, const std::vector<T>& values) {
  if (values.size() == 1) return {values[0], values[0], values[0]};
  refuse_if(values.size() != 3,
            fmt::format("{} takes one value or three, not {}", option, values.size()));
  return {values[0], values[1], values[2]};
}

inline const Units& given_units(const SystemSelection& selection) {
  if (const Units* units = units_of_style(selection.units)) return *units;
  throw InputError(fmt::format("--units is {}, not {}", unit_styles, quote(selection.units)));
}

// From "p,p,s" or "p p s", or one flag for all.
inline std::array<bool, 3> given_sides(const SystemSelection& selection) {
  std::string text = selection.boundary;
  std::ranges::replace(text, ',', ' ');
  Words flags;
  split_words(text, flags);
  if (flags.size() == 1) flags.resize(3, std::string_view(flags[0]));
  return periodic_sides(flags, "--boundary");
}

}  // namespace forcebench
