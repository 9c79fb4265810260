// The cluster family's table. Compiled once per ISA.

#include "kernels/cluster/column_search.hpp"
#include "kernels/cluster/force_loop.hpp"
#include "kernels/pair/lennard_jones.hpp"
#include "kernels/variant_table.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using cluster::Packing;
using cluster::Tile;
using cluster::Variant;

constexpr Packing two_rows = Packing::two_rows;
constexpr Packing two_clusters = Packing::two_clusters;
constexpr Reciprocal divide = Reciprocal::divide;
constexpr Reciprocal approx = Reciprocal::approx;

constexpr IsaSet vector_isas = IsaSet::all() - Isa::scalar;
constexpr IsaSet hardware_vectors = vector_isas - Isa::portable;
constexpr IsaSet with_halves{Isa::portable, Isa::avx, Isa::avx2, Isa::avx512};
constexpr IsaSet current{Isa::avx2, Isa::avx512};

// The tiles of Pall and Hess, the smaller ones that beat them at LJ densities, and steps along one
// axis from 1xN. A preference marks what measured fastest over a whole run.
constexpr Row<Variant> table[] = {
    // clang-format off
    {IsaSet::all(),    f64 | mixed | f32, {.tile = {.m = 1}, .preference = 1}},
    {hardware_vectors, f64 | f32,         {.tile = {.m = 2}}},
    {vector_isas,      f64 | f32,         {.tile = {.m = 4}}},
    {current,          mixed,             {.tile = {.m = 4}, .preference = 2}},
    {with_halves,      f64 | mixed | f32, {.tile = {.m = 4, .packing = two_rows}}},
    {current,          f64 | f32,         {.tile = {.m = 1, .packing = two_clusters}}},
    {{Isa::portable, Isa::avx512}, f64 | mixed | f32, {.tile = {.m = 2, .packing = two_clusters}, .preference = 3}},

    {IsaSet::all(),    f64 | f32,         {.tile = {.m = 1, .list = ListKind::full}}},
    {current,          mixed,             {.tile = {.m = 1, .list = ListKind::full}}},
    {current,          f64 | f32,         {.tile = {.m = 4, .list = ListKind::full}}},
    {IsaSet::all(),    f64 | mixed | f32, {.tile = {.m = 1}, .always_totals = true}},
    {current,          f64 | f32,         {.tile = {.m = 4}, .always_totals = true}},
    {hardware_vectors, f64 | f32,         {.tile = {.m = 1, .reciprocal = divide}, .preference = 2}},
    {hardware_vectors - Isa::avx2 - Isa::avx512, mixed, {.tile = {.m = 2, .reciprocal = divide}, .preference = 2}},
    {{Isa::avx2},      mixed,             {.tile = {.m = 2, .packing = two_clusters, .reciprocal = divide}, .preference = 3}},
    {current,          f32,               {.tile = {.m = 1, .reciprocal = approx}}},
    // clang-format on
};

template <Precision P, Tile T, template <class, Reciprocal> class Calculator>
constexpr cluster::ForceLoops loops_of() {
  using S = SimdFor<P>;
  return {ClusterLoop<S, AccumulatorOf<P>, T, Calculator<S, T.reciprocal>, false>::run,
          ClusterLoop<S, AccumulatorOf<P>, T, Calculator<S, T.reciprocal>, true>::run};
}

struct Compiler {
  using Result = cluster::CompiledVariant;

  template <Precision P, Variant V>
  static constexpr cluster::CompiledVariant compile() {
    constexpr Tile tile = V.tile;
    using Pack = Packed<SimdFor<P>, tile.packing>;
    return {V,
            P,
            {tile.m, Pack::n, Pack::clusters, tile.list},
            approximation_error<SimdFor<P>>(tile.reciprocal),
            {loops_of<P, tile, OneTypeLennardJones>(), loops_of<P, tile, MixtureLennardJones>()}};
  }
};

constexpr auto compiled = compile_rows<table, Compiler>();

}  // namespace

extern constinit const cluster::VariantTable cluster_variants{compiled.rows, compiled.count,
                                                              search_column};

}  // namespace forcebench::FORCEBENCH_ISA
