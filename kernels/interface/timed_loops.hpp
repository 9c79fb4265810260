#pragma once

// How a family says which functions hold a kernel's timed loops, so that they can be exported as
// assembly or as a program, and replaced by edited ones.

#include <array>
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
  // The same kernel with stand-ins for all its loops, which only add to the log.
  KernelFactory dry_run{};
};

inline constexpr std::size_t most_timed_loops = 4;

// Of the latest dry run, which must be on one thread.
struct DryRunLog {
  std::array<const void*, most_timed_loops> functions{};  // That the stand-ins replace.
  std::vector<LoopCall> calls;
};
inline DryRunLog dry_run_log;

template <std::size_t Loop, class Result, class View>
Result note_call(const View& view) {
  dry_run_log.calls.push_back(LoopCall::of(dry_run_log.functions[Loop], view));
  return Result();
}

struct LoopSlot {
  // `slot` is a function pointer inside the row.
  template <class Result, class View>
  LoopSlot(const char* name, Result (*const* slot)(const View&))
      : role(name),
        pointer(slot),
        stand_ins{reinterpret_cast<const void*>(note_call<0, Result, View>),
                  reinterpret_cast<const void*>(note_call<1, Result, View>),
                  reinterpret_cast<const void*>(note_call<2, Result, View>),
                  reinterpret_cast<const void*>(note_call<3, Result, View>)} {}

  const char* role;
  const void* pointer;
  std::array<const void*, most_timed_loops> stand_ins;  // By its place among the row's slots.
};

// `make` builds a kernel from the row or from a copy of it, which lives as long as the factory.
template <class Variant, class Make>
std::vector<TimedLoop> timed_loops(const Variant& row, std::initializer_list<LoopSlot> slots,
                                   Make make) {
  const auto place_in = [&row](Variant& copy, const void* pointer) {
    return reinterpret_cast<char*>(&copy) +
           (static_cast<const char*>(pointer) - reinterpret_cast<const char*>(&row));
  };
  const KernelFactory dry_run = [&row, place_in, make, all = std::vector(slots),
                                 copy = std::shared_ptr<Variant>()]() mutable {
    if (!copy) copy = std::make_shared<Variant>(row);
    dry_run_log = {};
    for (std::size_t k = 0; k < all.size(); ++k) {
      std::memcpy(&dry_run_log.functions.at(k), all[k].pointer, sizeof(void*));
      std::memcpy(place_in(*copy, all[k].pointer), &all[k].stand_ins[k], sizeof(void*));
    }
    return make(*copy);
  };
  std::vector<TimedLoop> loops;
  for (const LoopSlot& slot : slots) {
    const void* function = nullptr;
    std::memcpy(&function, slot.pointer, sizeof function);
    if (function == nullptr) continue;
    const auto replaced_by = [&row, place_in, make, at = slot.pointer](const void* replacement) {
      const auto copy = std::make_shared<Variant>(row);
      std::memcpy(place_in(*copy, at), &replacement, sizeof replacement);
      return KernelFactory([copy, make] { return make(*copy); });
    };
    loops.push_back({slot.role, function, replaced_by, dry_run});
  }
  return loops;
}

}  // namespace forcebench
