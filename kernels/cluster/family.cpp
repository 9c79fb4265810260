#include "kernels/cluster/family.hpp"

#include <fmt/core.h>

#include "kernels/built_isas.hpp"
#include "kernels/cluster/cluster_kernel.hpp"

#define FORCEBENCH_DECLARE_TABLE(isa)                  \
  namespace forcebench::isa {                          \
  extern const cluster::VariantTable cluster_variants; \
  }
FORCEBENCH_FOR_EACH_BUILT_ISA(FORCEBENCH_DECLARE_TABLE)

namespace forcebench::cluster {
namespace {

// An axis at its default is left out of a name, so that a new axis renames no kernel.
KernelInfo describe(const CompiledVariant& row, Isa isa, ColumnSearch search) {
  const Variant& variant = row.variant;
  const Tile& tile = variant.tile;
  const std::string size = fmt::format("tile:{}x{}", row.shape.m, row.shape.n);
  const char* two_rows = tile.packing == Packing::two_rows ? "/pack:2xnn" : "";
  const char* two_clusters = tile.packing == Packing::two_clusters ? "/pack:1xnn" : "";
  const char* list = tile.list == ListKind::full ? "/list:full" : "";
  const char* output = variant.always_totals ? "/output:energy" : "";
  return {.family = "cluster",
          .potential = "lj",
          .axes = fmt::format("{}{}{}{}{}/recip:{}", size, two_rows, two_clusters, list, output,
                              name_of(tile.reciprocal)),
          .search_axes = size + two_clusters + list,
          .isa = isa,
          .precision = row.precision,
          .always_totals = variant.always_totals,
          .approximation_error = row.approximation_error,
          .preference = variant.preference,
          .make = [&row, search] { return make_kernel(row, search); }};
}

}  // namespace

std::vector<std::pair<Isa, const VariantTable*>> variant_tables() {
#define FORCEBENCH_TABLE_OF(isa) {Isa::isa, &isa::cluster_variants},
  return {FORCEBENCH_FOR_EACH_BUILT_ISA(FORCEBENCH_TABLE_OF)};
}

void add_kernels(std::vector<KernelInfo>& kernels) {
  for (const auto& [isa, table] : variant_tables()) {
    for (const CompiledVariant& row : std::span(table->rows, table->row_count))
      kernels.push_back(describe(row, isa, table->search));
  }
}

}  // namespace forcebench::cluster
