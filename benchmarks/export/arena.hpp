#pragma once

// Views hold bare pointers. To learn what they point to, this program replaces operator new.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace forcebench {

// From now on, memory comes zeroed from one region and is never used again. One thread only.
void start_arena();
void stop_arena();

// The allocation of the arena that holds this address, or ends at it.
std::optional<std::span<const std::byte>> allocation_at(std::uintptr_t address);

}  // namespace forcebench
