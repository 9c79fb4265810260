#pragma once

#include "kernels/interface/precision.hpp"
#include "potentials/eam/views.hpp"

namespace forcebench::eam {

// docs/eam.md explains the axes.
enum class List { half, full, cluster };

// A row of the family's table: the template arguments of the two passes.
struct Variant {
  List list = List::half;
  bool reuse = true;
  bool batch = false;
};

struct Passes {
  Pass density = nullptr;
  Pass force = nullptr;
};

struct CompiledVariant {
  Variant variant;
  Precision precision;
  int width;
  Passes general;
  Passes plain;  // If it has them: for one element, and with no energy or virial.
  int flops;     // Of a lane that takes a look-up, over both passes, with one element.
};

// Constant data, so that reading it runs no code of its ISA.
struct VariantTable {
  const CompiledVariant* rows;
  std::size_t row_count;
};

}  // namespace forcebench::eam
