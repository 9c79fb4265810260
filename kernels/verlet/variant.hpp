#pragma once

#include "kernels/interface/precision.hpp"
#include "kernels/interface/reciprocal_method.hpp"
#include "kernels/verlet/views.hpp"

namespace forcebench::verlet {

// docs/verlet.md explains the axes.
enum class Layout { aos, aos4, aos8, soa };
enum class List { pairs, half, full };
enum class Load { hardware, software, transpose };
enum class Tail { scalar, mask, pad };
enum class Conflict { none, detect };
enum class Code { intrinsics, compiler, compiler_with_pragma };

// The template arguments of a force loop.
struct Loop {
  Layout layout = Layout::aos4;
  List list = List::half;
  Load load = Load::software;
  Tail tail = Tail::scalar;
  bool swp = false;
  Conflict conflict = Conflict::none;
  Reciprocal reciprocal = Reciprocal::divide;
  Code code = Code::intrinsics;
};

// A row of a potential's table. A negative preference leaves the default to a cluster kernel.
struct Variant {
  Loop loop;
  bool always_table = false;
  int preference = -2;
};

static constexpr std::uint32_t stride_of(Layout layout) {
  return layout == Layout::soa ? 1 : (layout == Layout::aos ? 3 : (layout == Layout::aos4 ? 4 : 8));
}

struct CompiledVariant {
  Variant variant;
  Precision precision;
  int width;
  bool scatters;  // Updates forces by gathering and scattering them, so that lanes could conflict.
  double approximation_error;
  ForceLoop one_type;
  ForceLoop table;
  ForceLoop table_with_totals;
  int (*flops)(const FormulaConstants&);  // Of one pair.
  // Only for a formula whose usual entries have no cutoff: for entries that end in one.
  ForceLoop own_cutoffs = nullptr;
  ForceLoop own_cutoffs_with_totals = nullptr;
};

// Constant data, so that reading it runs no code of its ISA.
struct VariantTable {
  const CompiledVariant* rows;
  std::size_t row_count;
};

}  // namespace forcebench::verlet
