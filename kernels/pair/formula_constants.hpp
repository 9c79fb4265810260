#pragma once

#include <cstdint>

namespace forcebench {

// What a potential may keep for a pair of atom types. The last is for a cutoff of their own.
inline constexpr int max_entry_values = 4;

// What the loops pass to a formula. Addresses are of values in the kernel's precision.
struct FormulaConstants {
  double cutoff_squared = 0;               // The longest.
  double first_entry[max_entry_values]{};  // The only one, if all types are alike.
  std::uint32_t type_count = 1;
  const void* entries = nullptr;  // By pair of types.
  // For a formula that looks values up.
  const void* force_rows = nullptr;
  const void* energy_rows = nullptr;
  bool shifted = false;  // As in PairPotential.
};

}  // namespace forcebench
