#pragma once

#include <cstddef>
#include <cstdint>

namespace forcebench {

// A slot is an atom's place in a kernel's arrays.
struct SlotRange {
  std::uint32_t begin;
  std::uint32_t end;
};

// The most lanes that any loop loads at once. Arrays have this many values to spare.
inline constexpr std::size_t widest_vector = 16;

}  // namespace forcebench
