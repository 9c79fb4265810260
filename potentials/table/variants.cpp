// Tables on cluster tiles and Verlet lists. Compiled once per ISA.

#include "kernels/cluster/compiler.hpp"
#include "kernels/cluster/formula_calculators.hpp"
#include "kernels/verlet/compiler.hpp"
#include "potentials/table/formula.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {
namespace tiles {

using namespace cluster_table;

// A lane costs so much that the tiles with the fewest idle ones win.
constexpr VariantRow<Variant> table[] = {
    // clang-format off
    {any_isa,                   f64 | mixed | f32, {.tile = {.m = 1}}},
    {isa.fma,                   f64 | f32,         {.tile = {.m = 1, .swp = true}, .preference = 1}},
    {isa.fma && isa.lanes >= 8, mixed,             {.tile = {.m = 1, .packing = two_clusters, .swp = true}, .preference = 1}},
    // clang-format on
};

constexpr auto compiled = compile_rows<table, Compiler<FormulaCalculators<TableFormula>>>();

}  // namespace tiles

namespace rows {

using namespace verlet_table;

constexpr VariantRow<Variant> table[] = {
    // clang-format off
    {isa.scalar,     f64,       {plain(aos4, half)}},
    {isa.lanes >= 8, f64 | f32, {.loop = {aos4, half, transpose, pad, swp}, .preference = 2}},
    // clang-format on
};

constexpr auto compiled = compile_rows<table, Compiler<TableFormula>>();

}  // namespace rows
}  // namespace

extern constinit const cluster::VariantTable table_tiles{tiles::compiled.rows,
                                                         tiles::compiled.count};
extern constinit const verlet::VariantTable table_rows{rows::compiled.rows, rows::compiled.count};

}  // namespace forcebench::FORCEBENCH_ISA
