#pragma once

#include <string>
#include <string_view>

#include "systems/core/error.hpp"

namespace forcebench {

// The names of a table's rows, with commas between.
template <class Table>
std::string row_names(const Table& table) {
  std::string names;
  for (const auto& row : table) names.append(names.empty() ? "" : ", ").append(row.name);
  return names;
}

// The row that the value of an option names.
template <class Table>
const auto& find_row(const Table& table, std::string_view name, std::string_view option) {
  for (const auto& row : table) {
    if (row.name == name) return row;
  }
  throw InputError(std::string(option) + ": this build has no '" + std::string(name) +
                   "'; choose from " + row_names(table));
}

}  // namespace forcebench
