#include "systems/readers/stated_physics.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/warning.hpp"

namespace forcebench {

SpecialBonds SpecialBonds::of(const Words& arguments, const std::string& source) {
  struct Preset {
    std::string_view name;
    SpecialBonds weights;
  };
  static constexpr std::array presets{
      Preset{"charmm", {}}, Preset{"amber", {{0, 0, 0.5}, {0, 0, 5.0 / 6}}},
      Preset{"dreiding", {{0, 0, 1}, {0, 0, 1}}}, Preset{"fene", {{0, 1, 1}, {0, 1, 1}}}};
  SpecialBonds weights;
  for (std::size_t at = 0; at < arguments.size();) {
    const std::string_view key = arguments[at++];
    if (const auto* preset = std::ranges::find(presets, key, &Preset::name);
        preset != presets.end()) {
      weights = preset->weights;
    } else if ((key == "angle" || key == "dihedral") && at < arguments.size()) {
      if (arguments[at++] != "no")
        leave_out(source, fmt::format("special_bonds {}", key), "the bonds alone set the weights");
    } else if (key == "extra" && at < arguments.size()) {
      ++at;
    } else if ((key == "lj" || key == "coul" || key == "lj/coul") && at + 3 <= arguments.size()) {
      for (std::size_t k = 0; k < 3; ++k, ++at) {
        const double weight = parse_number(arguments[at]).value_or(-1);
        if (!(weight >= 0 && weight <= 1))
          throw InputError(
              fmt::format("{}: {} is no weight from 0 to 1", source, quote(arguments[at])));
        if (key != "coul") weights.lj[k] = weight;
        if (key != "lj") weights.coulomb[k] = weight;
      }
    } else {
      throw InputError(fmt::format(
          "{}: expected charmm, amber, dreiding or fene, or lj, coul or lj/coul and three "
          "weights, not {}",
          source, quote(key)));
    }
  }
  return weights;
}

std::optional<double> StatedPhysics::PairStyle::length(std::size_t place) const {
  if (place >= arguments.size()) return std::nullopt;
  const double value = parse_number(arguments[place]).value_or(0);
  if (value > 0 && value <= max_length) return value;
  throw InputError(fmt::format("{}: {} is no cutoff above 0 and at most {:g}", source,
                               quote(arguments[place]), max_length));
}

std::pair<std::size_t, std::size_t> type_range(std::string_view word, std::size_t type_count,
                                               std::string_view source) {
  const auto type = [&](std::string_view part, std::size_t if_empty) -> std::size_t {
    if (part.empty()) return if_empty;
    const std::optional<std::int64_t> value = parse_integer(part);
    if (!value || *value < 1 || *value > static_cast<std::int64_t>(type_count)) {
      throw InputError(fmt::format("{}: {} is no atom type; the system's run from 1 to {}", source,
                                   quote(part), type_count));
    }
    return *value;
  };
  const std::size_t star = word.find('*');
  return {type(word.substr(0, star), 1) - 1,
          type(star == word.npos ? word : word.substr(star + 1), type_count)};
}

std::string without_accelerator(std::string_view style) {
  for (const std::string_view suffix :
       {"/opt", "/omp", "/gpu", "/intel", "/kk", "/kk/host", "/kk/device"}) {
    if (style.ends_with(suffix)) return std::string(style.substr(0, style.size() - suffix.size()));
  }
  return std::string(style);
}

std::array<bool, 3> periodic_sides(const Words& flags, const std::string& source) {
  const auto is_periodic = [](std::string_view flag) { return flag == "p" || flag == "pp"; };
  const auto is_flag = [&](std::string_view flag) {
    return is_periodic(flag) ||
           (!flag.empty() && flag.size() <= 2 && flag.find_first_not_of("fsm") == flag.npos);
  };
  if (flags.size() != 3 || !std::ranges::all_of(flags, is_flag)) {
    throw InputError(
        fmt::format("{}: expected three boundary flags, each p for periodic or f, s or m for "
                    "open, not {}",
                    source, quote(join_words(flags))));
  }
  return {is_periodic(flags[0]), is_periodic(flags[1]), is_periodic(flags[2])};
}

}  // namespace forcebench
