#include "benchmarks/export/arena.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

namespace forcebench {
namespace {

// Any value that lies in the region is taken for a pointer. No number of a kernel looks like these:
// as a double each is subnormal, and as two integers the first is past every index.
constexpr std::uintptr_t wanted_address = 0x5A'9000'0000;
constexpr std::size_t arena_bytes = std::size_t{1} << 30;
// Each allocation follows a line that holds its size.
constexpr std::size_t line = 64;

std::byte* arena = nullptr;
std::size_t used = 0;
bool is_started = false;

std::size_t whole_lines(std::size_t bytes) { return (bytes + line - 1) / line * line; }

bool is_in_arena(std::uintptr_t address) {
  return address - reinterpret_cast<std::uintptr_t>(arena) <= used && arena != nullptr;
}

void* allocate_or_null(std::size_t bytes, std::size_t alignment = alignof(std::max_align_t)) {
  if (!is_started) {
    void* memory = nullptr;
    const std::size_t boundary = std::max(alignment, sizeof memory);
    return posix_memalign(&memory, boundary, std::max<std::size_t>(bytes, 1)) == 0 ? memory
                                                                                   : nullptr;
  }
  if (alignment > line || bytes > arena_bytes || used + line + whole_lines(bytes) > arena_bytes)
    return nullptr;
  std::byte* const start = arena + used;
  std::memcpy(start, &bytes, sizeof bytes);
  used += line + whole_lines(bytes);
  return start + line;
}

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void release(void* memory) {
  if (!is_in_arena(reinterpret_cast<std::uintptr_t>(memory))) std::free(memory);
}

}  // namespace

void start_arena() {
  if (arena == nullptr) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    void* const hint = reinterpret_cast<void*>(wanted_address);
    void* const region = mmap(hint, arena_bytes, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (region == MAP_FAILED) throw std::bad_alloc();
    arena = static_cast<std::byte*>(region);
  }
  is_started = true;
}

void stop_arena() { is_started = false; }

std::optional<std::span<const std::byte>> allocation_at(std::uintptr_t address) {
  if (!is_in_arena(address)) return std::nullopt;
  const std::size_t offset = address - reinterpret_cast<std::uintptr_t>(arena);
  for (std::size_t start = line; start <= offset;) {
    std::size_t bytes = 0;
    std::memcpy(&bytes, arena + start - line, sizeof bytes);
    if (offset <= start + bytes) return std::span(arena + start, bytes);
    start += whole_lines(bytes) + line;
  }
  return std::nullopt;
}

}  // namespace forcebench

void* operator new(std::size_t bytes) {
  return forcebench::or_throw(forcebench::allocate_or_null(bytes));
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return forcebench::or_throw(
      forcebench::allocate_or_null(bytes, static_cast<std::size_t>(alignment)));
}
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return forcebench::allocate_or_null(bytes);
}
void operator delete(void* memory) noexcept { forcebench::release(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { forcebench::release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  forcebench::release(memory);
}
void operator delete(void* memory, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  forcebench::release(memory);
}
