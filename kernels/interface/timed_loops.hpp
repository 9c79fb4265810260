#pragma once

// How a family says which functions hold a kernel's timed loops, so that they can be exported as
// assembly and replaced by edited ones.

#include <cstddef>
#include <cstring>
#include <functional>
#include <initializer_list>
#include <memory>
#include <vector>

#include "kernels/interface/kernel.hpp"

namespace forcebench {

using KernelFactory = std::function<std::unique_ptr<Kernel>()>;

struct TimedLoop {
  const char* role;  // Tells a kernel's loops apart: "one-type", "mixture".
  const void* function;
  // The same kernel with another function, of the same signature, in this one's place.
  std::function<KernelFactory(const void* replacement)> replaced_by;
};

struct LoopSlot {
  const char* role;
  const void* pointer;  // The address of a function pointer inside the row.
};

// `make` builds a kernel from the row or from a copy of it, which lives as long as the factory.
template <class Variant, class Make>
std::vector<TimedLoop> timed_loops(const Variant& row, std::initializer_list<LoopSlot> slots,
                                   Make make) {
  std::vector<TimedLoop> loops;
  for (const LoopSlot& slot : slots) {
    const std::ptrdiff_t offset =
        static_cast<const char*>(slot.pointer) - reinterpret_cast<const char*>(&row);
    const void* function = nullptr;
    std::memcpy(&function, slot.pointer, sizeof function);
    if (function == nullptr) continue;
    loops.push_back({slot.role, function, [&row, offset, make](const void* replacement) {
                       const auto copy = std::make_shared<Variant>(row);
                       std::memcpy(reinterpret_cast<char*>(copy.get()) + offset, &replacement,
                                   sizeof replacement);
                       return KernelFactory([copy, make] { return make(*copy); });
                     }});
  }
  return loops;
}

}  // namespace forcebench
