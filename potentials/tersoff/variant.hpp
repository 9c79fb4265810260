#pragma once

#include "kernels/interface/precision.hpp"
#include "potentials/tersoff/views.hpp"

namespace forcebench::tersoff {

// docs/tersoff.md explains the axes.
enum class Scheme { plain, cached, j, ij, i, bonds };
enum class Load { transpose, hardware };
enum class Conflict { serial, detect };

// A row of the family's table: the template arguments of a force loop.
struct Variant {
  Scheme scheme = Scheme::ij;
  bool filter = true;
  bool fast_forward = true;
  Load load = Load::transpose;
  Conflict conflict = Conflict::serial;
};

struct CompiledVariant {
  Variant variant;
  Precision precision;
  int width;
  std::size_t bond_bytes;  // Of scratch.
  ForceLoop loop;
  verlet::BondFlops (*flops)(Scheme, bool stretches);
};

// Constant data, so that reading it runs no code of its ISA.
struct VariantTable {
  const CompiledVariant* rows;
  std::size_t row_count;
};

}  // namespace forcebench::tersoff
