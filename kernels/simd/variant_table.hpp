#pragma once

// How a family writes its table of variants, in a source file that is compiled once per ISA.

#include <cstddef>
#include <initializer_list>
#include <utility>

#include "kernels/simd/indexed.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The ISA that the table is being compiled for.
struct IsaProperties : Features {
  int lanes;     // Of f32.
  bool scalar;   // One lane.
  bool vectors;  // Of the hardware.
  bool gather;   // An instruction.
  bool scatter;  // An instruction, or its emulation.
};

inline constexpr IsaProperties isa = [] {
  using S = Simd<float>;
  const bool vectors = S::width > 1 && !S::features.emulated;
  return IsaProperties{S::features,
                       S::width,
                       S::width == 1,
                       vectors,
                       vectors && HasGather<S>,
                       S::width > 1 && HasScatter<S>};
}();

inline constexpr bool any_isa = true;

// Sets of precisions, to be joined by |.
inline constexpr unsigned f64 = 1U << static_cast<int>(Precision::f64);
inline constexpr unsigned mixed = 1U << static_cast<int>(Precision::mixed);
inline constexpr unsigned f32 = 1U << static_cast<int>(Precision::f32);

// One kernel in each of these precisions, if the ISA is as the row asks.
template <class Variant>
struct VariantRow {
  bool suits_isa;
  unsigned precisions;
  Variant variant;
};

template <class Compiled, std::size_t Capacity>
struct CompiledRows {
  Compiled rows[Capacity]{};
  std::size_t count = 0;
};

template <const auto& Table, class Compiler, std::size_t Index>
constexpr void compile_row(auto& result) {
  constexpr std::size_t row_count = sizeof(Table) / sizeof(Table[0]);
  constexpr auto row = Table[Index % row_count];
  constexpr Precision precision = all_precisions[Index / row_count];
  if constexpr (row.suits_isa && (row.precisions >> static_cast<int>(precision) & 1) != 0) {
    result.rows[result.count++] = Compiler::template compile<precision, row.variant>();
  }
}

// The results of Compiler::compile<precision, variant>() for this ISA's kernels in the table.
template <const auto& Table, class Compiler>
constexpr auto compile_rows() {
  constexpr std::size_t capacity = sizeof(Table) / sizeof(Table[0]) * all_precisions.size();
  CompiledRows<typename Compiler::Result, capacity> result;
  [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    (compile_row<Table, Compiler, Index>(result), ...);
  }
  (std::make_index_sequence<capacity>());
  return result;
}

}  // namespace forcebench::FORCEBENCH_ISA
