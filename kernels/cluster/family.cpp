#include "kernels/cluster/family.hpp"

#include <fmt/core.h>

#include "kernels/built_isas.hpp"
#include "kernels/cluster/cluster_kernel.hpp"
#include "kernels/pair/charged_parameters.hpp"

#define FORCEBENCH_DECLARE_TABLE(isa)                                          \
  namespace forcebench::isa {                                                  \
  extern const cluster::VariantTable cluster_variants, cluster_water_variants; \
  }
FORCEBENCH_FOR_EACH_BUILT_ISA(FORCEBENCH_DECLARE_TABLE)

namespace forcebench::cluster {
namespace {

const char* potential_of(Physics physics) {
  constexpr std::array names{"lj", "rf", "ewald", "ewald-table"};
  return names[static_cast<int>(physics)];
}

double model_error_of(const CompiledVariant& row) {
  if (row.variant.physics == Physics::ewald_table) return ewald_table_error;
  const bool fitted = row.variant.physics == Physics::ewald && row.precision != Precision::f64;
  return fitted ? ewald_f32_fit_error : 0;
}

LoopSlot slot_of(const CompiledVariant& row, int model) {
  constexpr std::array lj_roles{"one-type", "mixture"};
  constexpr std::array charged_roles{"geometric", "lorentz-berthelot"};
  const ForceLoops& loops = row.loops[model];
  return {(row.variant.physics == Physics::lj ? lj_roles : charged_roles)[model],
          row.variant.always_totals ? &loops.forces_and_totals : &loops.forces};
}

// An axis at its default is left out of a name, so that a new axis renames no kernel.
KernelInfo describe(const CompiledVariant& row, Isa isa, ColumnSearch search) {
  const Variant& variant = row.variant;
  const Tile& tile = variant.tile;
  const auto axis = [](bool present, const char* text) { return present ? text : ""; };
  const std::string size = fmt::format("tile:{}x{}", row.shape.m, row.shape.n);
  const char* two_rows = axis(tile.packing == Packing::two_rows, "/pack:2xnn");
  const std::string list = fmt::format(
      "{}{}{}{}{}{}", axis(tile.packing == Packing::two_clusters, "/pack:1xnn"),
      axis(tile.packing == Packing::gather, "/pack:gather"),
      axis(tile.list == ListKind::full, "/list:full"), axis(variant.dual_list, "/list:dual"),
      axis(variant.boxes_only, "/search:boxes"), axis(!tile.sorted_masks, "/excl:unsorted"));
  const auto make = [search](const CompiledVariant& own) { return make_kernel(own, search); };
  return {
      .family = "cluster",
      .potential = potential_of(variant.physics),
      .axes = fmt::format("{}{}{}{}{}{}{}{}/recip:{}", size, two_rows, list,
                          axis(variant.mixes_by_rule, "/mix:rule"), axis(!tile.skips_lj, "/lj:all"),
                          axis(tile.swp, "/swp:1"), axis(variant.overflows, "/cutoff:overflow"),
                          axis(variant.always_totals, "/output:energy"), name_of(tile.reciprocal)),
      .search_axes = size + list,
      .isa = isa,
      .precision = row.precision,
      .always_totals = variant.always_totals,
      .approximation_error = row.approximation_error,
      .model_error = model_error_of(row),
      .preference = variant.preference,
      .make = [&row, make] { return make(row); },
      .loops = timed_loops(row, {slot_of(row, 0), slot_of(row, 1)}, make),
      .needs_infinities = variant.overflows};
}

}  // namespace

std::vector<std::pair<Isa, const VariantTable*>> variant_tables() {
  const auto lj = FORCEBENCH_ISA_TABLES(cluster_variants);
  const auto water = FORCEBENCH_ISA_TABLES(cluster_water_variants);
  std::vector<std::pair<Isa, const VariantTable*>> tables;
  for (std::size_t k = 0; k < lj.size(); ++k) tables.insert(tables.end(), {lj[k], water[k]});
  return tables;
}

ColumnSearch search_of(Isa isa) {
  for (const auto& [built, table] : variant_tables()) {
    if (built == isa) return table->search;
  }
  return nullptr;
}

void add_kernels(std::vector<KernelInfo>& kernels) {
  for (const auto& [isa, table] : variant_tables()) {
    for (const CompiledVariant& row : std::span(table->rows, table->row_count))
      kernels.push_back(describe(row, isa, table->search));
  }
}

}  // namespace forcebench::cluster
