#include "kernels/host/aligned_vector.hpp"

#include <cstring>
#include <random>

namespace forcebench {
namespace {

constexpr std::size_t line_bytes = 64;
constexpr std::align_val_t line_alignment{line_bytes};
bool scatters = false;

}  // namespace

void scatter_allocations() { scatters = true; }

std::optional<std::size_t> scattered_offset() {
  if (!scatters) return std::nullopt;
  thread_local std::minstd_rand generator(std::random_device{}());
  return line_bytes * (generator() % (page_bytes / line_bytes));
}

// A scattered array is preceded by the size of its padding.
void* allocate_lines(std::size_t bytes) {
  const std::optional<std::size_t> offset = scattered_offset();
  if (!offset) return ::operator new(bytes, line_alignment);
  const std::size_t padding = line_bytes + *offset;
  char* const start = static_cast<char*>(::operator new(bytes + padding, line_alignment)) + padding;
  std::memcpy(start - sizeof padding, &padding, sizeof padding);
  return start;
}

void free_lines(void* memory) {
  std::size_t padding = 0;
  if (scatters) std::memcpy(&padding, static_cast<char*>(memory) - sizeof padding, sizeof padding);
  ::operator delete(static_cast<char*>(memory) - padding, line_alignment);
}

}  // namespace forcebench
