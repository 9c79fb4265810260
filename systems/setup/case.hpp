#pragma once

#include <array>
#include <string_view>

#include "systems/core/system.hpp"

namespace forcebench {

using Cells = std::array<int, 3>;

struct Case {
  std::string_view name;
  std::string_view description;
  std::string_view potential;   // As in --potential.
  bool is_default = false;      // For its potential, when no system is named.
  bool is_default_run = false;  // Takes the place of that one in forcebench-md.
  Cells default_cells{};
  System (*builder)(const Cells& cells, const Ranks* ranks) = nullptr;

  // With ranks, only this one's domain; but molecules are always built whole. Throws InputError if
  // that many cells are too many.
  System build(const Cells& cells, const Ranks* ranks = nullptr) const {
    return builder(cells, ranks);
  }
};

}  // namespace forcebench
