#pragma once

// The two ways in which a vector walks through neighbour rows. next() moves on to the next step at
// which some lane has work, and is false at the end. `test(atoms)` returns the lanes that
// would have work, as bits.

#include "potentials/tersoff/arrays.hpp"

namespace forcebench::FORCEBENCH_ISA {

struct NeighbourRow {
  const std::uint32_t* begin;
  const std::uint32_t* end;
};

// All lanes take one atom of one row at a time, except the lane whose own j-atom that is.
template <class Arrays>
struct SharedWalk {
  NeighbourRow rest;
  const std::uint32_t* first_j;  // Of lane 0, in the same row.
  std::uint32_t lanes;

  std::uint32_t offsets = 0;
  std::uint32_t ready = 0;

  bool next(const Arrays& arrays, auto test) {
    while (rest.begin != rest.end) {
      const auto own_lane = static_cast<std::size_t>(rest.begin - first_j);
      const std::uint32_t others = lanes & ~(own_lane < 32 ? 1U << own_lane : 0);
      offsets = *rest.begin++;
      ready = others != 0 ? test(arrays.broadcast(offsets)) & others : 0;
      if (ready != 0) return true;
    }
    return false;
  }
};

template <class T, int Width>
struct IntegerLanes {
  using Type [[gnu::vector_size(sizeof(T) * Width)]] = T;
};

// Each lane has its own row, in which it passes over one place. With FastForward, a lane that has
// work waits while the others move on, until all have work or are at their end. A lane with no
// work names some atom all the same.
template <class S, class Arrays, bool FastForward>
struct LaneWalk {
  using Places = typename IntegerLanes<std::int32_t, S::width>::Type;
  static constexpr std::int32_t nowhere = -1;

  const std::uint32_t* list;
  Places upcoming, end, skipped;
  std::uint32_t lanes;  // That are not at their end.

  Places current{};
  typename Arrays::Offsets offsets{};
  std::uint32_t ready = 0;

  void set_row(int lane, const NeighbourRow& row) {
    upcoming[lane] = row.begin - list;
    end[lane] = row.end - list;
  }

  bool next(const Arrays& arrays, auto test) {
    for (ready = 0; (FastForward ? lanes & ~ready : (ready == 0 ? lanes : 0)) != 0;) {
      const std::uint32_t passing = advance(lanes & ~ready);
      if ((lanes & ~ready) == 0) break;
      for (int lane = 0; lane < S::width; ++lane) offsets.lane[lane] = list[current[lane]];
      ready = test(arrays.load(offsets)) & lanes & ~passing;
    }
    return ready != 0;
  }

 private:
  static std::uint32_t bits_of(const Places& condition) {
    std::uint32_t words[S::width];
    __builtin_memcpy(words, &condition, sizeof words);
    return S::bits_matching(words, 1);
  }

  // Returns the lanes that are now at the place to pass over. A true comparison is -1.
  std::uint32_t advance(std::uint32_t moving) {
    Places lane_bits;
    for (int lane = 0; lane < S::width; ++lane) lane_bits[lane] = 1 << lane;
    const Places moves = (lane_bits & static_cast<std::int32_t>(moving)) != 0;
    const Places place = FastForward ? upcoming - (upcoming == skipped) : upcoming;
    const Places ended = moves & (place >= end);
    current = (moves & ~ended) != 0 ? place : current;
    upcoming = moves != 0 ? place + 1 : upcoming;
    lanes &= ~bits_of(ended);
    return FastForward ? 0 : bits_of(current == skipped);
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
