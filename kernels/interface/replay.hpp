#pragma once

// What a kernel tells of an evaluation, so that a program without the kernel can repeat it.

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <vector>

namespace forcebench {

// A function of a header, and its argument. That may point only into memory which the kernel has
// allocated.
struct LoopCall {
  const void* function = nullptr;
  std::vector<std::byte> view;

  template <class View>
  static LoopCall of(const void* function, View view) {
    static_assert(std::is_trivially_copyable_v<View>);
#if __has_builtin(__builtin_clear_padding)
    __builtin_clear_padding(&view);
#endif
    LoopCall call{function, std::vector<std::byte>(sizeof view)};
    std::memcpy(call.view.data(), &view, sizeof view);
    return call;
  }
};

// Where the loops leave the forces. An atom's is `unit` times the sum over its offsets.
struct ForcePlaces {
  const void* values = nullptr;  // Of the precision's accumulator.
  std::size_t plane = 1;         // From an x to its y.
  double unit = 1;
  std::vector<std::vector<std::uint32_t>> offsets;  // By atom: its own, and its ghosts'.
};

}  // namespace forcebench
