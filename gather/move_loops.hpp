#pragma once

// The plain data that passes between the per-ISA loops that only move data, and their users.

#include <cstddef>
#include <cstdint>

#include "kernels/interface/precision.hpp"

namespace forcebench::gather {

// An update loads all lanes, adds to them, and stores them.
enum class Operation { gather, scatter, update };
// As in the Verlet family. Without a scatter instruction, a hardware update stores lane by lane.
enum class Load { hardware, software, transpose };

struct MoveView {
  void* data;
  std::size_t plane;  // From an element's x to its y.
  const std::uint32_t* offsets;
  std::size_t count;  // Whole vectors of offsets.
  // A vector for each component: where a gather puts what it has loaded, and where the others get
  // what they store or add. Each trip moves on by `step` values, which is 0 unless it is checked.
  void* vectors;
  std::size_t step;
};

struct MoveLoop {
  Operation operation;
  Load load;
  int components;
  Precision precision;
  int width;
  void (*run)(const MoveView&);
};

// Constant data, so that reading it runs no code of its ISA.
struct MoveLoops {
  MoveLoop loops[30];
  std::size_t count;
};

}  // namespace forcebench::gather
