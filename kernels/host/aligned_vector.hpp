#pragma once

#include <cstddef>
#include <new>
#include <optional>
#include <utility>
#include <vector>

namespace forcebench {

inline constexpr std::size_t page_bytes = 4096;

void* allocate_lines(std::size_t bytes);
void free_lines(void* memory);
// Starts each array at a random line of its page. Where arrays lie relative to each other changes a
// kernel's speed, and a measurement should not rest on one arrangement. Call it while none exists.
void scatter_allocations();
// A random line's offset in a page, or nothing unless allocations are scattered.
std::optional<std::size_t> scattered_offset();

// Aligns to a cache line, and leaves new elements unset so that growing a list touches no memory.
template <class T>
struct CacheLineAllocator {
  using value_type = T;

  CacheLineAllocator() = default;
  template <class U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_lines(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t /*count*/) { free_lines(memory); }
  void construct(T* place) { ::new (place) T; }
  bool operator==(const CacheLineAllocator&) const = default;
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

std::size_t bytes_of(const auto&... arrays) { return ((arrays.size() * sizeof arrays[0]) + ...); }

}  // namespace forcebench
