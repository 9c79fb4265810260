#pragma once

#include <string_view>

#include "systems/core/system.hpp"

namespace forcebench {

// docs/inputs.md lists these.
inline constexpr std::int64_t max_atoms = 200'000'000;
inline constexpr int max_types = 1000;
inline constexpr std::size_t max_elements = 64;  // That a system takes from a potential file.
inline constexpr std::int64_t max_table_values = 1'000'000;
inline constexpr std::size_t max_pair_table_values = 100'000'000;  // Over all pairs of elements.
inline constexpr double max_length = 1e9;  // Coordinates, their spread, box edges, cutoff, skin.
inline constexpr int max_periodic_images = 32768;
inline constexpr std::size_t max_bonded_partners = 1000;  // Of one atom.
inline constexpr int max_include_depth = 16;
inline constexpr long max_script_lines = 1'000'000;           // With those of included files.
inline constexpr std::size_t max_script_bytes = 100'000'000;  // With its variables replaced.
inline constexpr std::size_t max_pairs_set = 20'000'000;      // By all lines of coefficients.
inline constexpr long max_blank_lines = 1'000'000;            // In a row.

// These throw InputError, with `source` before the cause, past a limit or the machine's memory.
// The count is a double because it may be a product that overflows integers.
void require_room_for_atoms(double count, std::string_view source, int ranks = 1);
// For atoms of an even density, before they are built.
void require_room_for_bulk(double count, double density, double list_radius,
                           const PotentialNeeds& needs, std::string_view source, int ranks);
// Also bounds the spread of the atoms, which must be wrapped, and the number of periodic images.
void require_room_for_lists(const System& system, std::string_view source);

}  // namespace forcebench
