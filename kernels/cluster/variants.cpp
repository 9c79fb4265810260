// The cluster family's Lennard-Jones table, and its search. Compiled once per ISA.

#include "kernels/cluster/column_search.hpp"
#include "kernels/cluster/compiler.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using namespace cluster_table;

constexpr IsaSet with_halves = wide + IsaSet{Isa::portable, Isa::avx};
constexpr IsaSet sixteen_floats = widest + IsaSet{Isa::portable};

// The tiles of Pall and Hess, the smaller ones that beat them at LJ densities, and steps along one
// axis from 1xN. A preference marks what measured fastest over a whole run.
constexpr Row<Variant> table[] = {
    // clang-format off
    {IsaSet::all(),    f64 | mixed | f32, {.tile = {.m = 1}, .preference = 1}},
    {hardware_vectors, f64 | f32,         {.tile = {.m = 2}}},
    {vector_isas,      f64 | f32,         {.tile = {.m = 4}}},
    {current,          mixed,             {.tile = {.m = 4}, .preference = 2}},
    {with_halves,      f64 | mixed | f32, {.tile = {.m = 4, .packing = two_rows}}},
    {wide,             f64 | f32,         {.tile = {.m = 1, .packing = two_clusters}}},
    {sixteen_floats,   f64 | mixed | f32, {.tile = {.m = 2, .packing = two_clusters}, .preference = 3}},

    {IsaSet::all(),    f64 | f32,         {.tile = {.m = 1, .list = ListKind::full}}},
    {current,          mixed,             {.tile = {.m = 1, .list = ListKind::full}}},
    {current,          f64 | f32,         {.tile = {.m = 4, .list = ListKind::full}}},
    {IsaSet::all(),    f64 | mixed | f32, {.tile = {.m = 1}, .always_totals = true}},
    {current,          f64 | f32,         {.tile = {.m = 4}, .always_totals = true}},
    {hardware_vectors, f64 | f32,         {.tile = {.m = 1, .reciprocal = divide}, .preference = 2}},
    {current,          f64 | f32,         {.tile = {.m = 1, .reciprocal = divide, .swp = true}, .preference = 4}},
    {current + IsaSet{Isa::portable}, f64 | f32, {.tile = {.m = 1, .reciprocal = divide, .swp = true}, .overflows = true, .preference = 5}},
    {sixteen_floats,   f32,               {.tile = {.m = 1, .swp = true}}},
    {hardware_vectors - wide, mixed, {.tile = {.m = 2, .reciprocal = divide}, .preference = 2}},
    {wide - widest,    mixed,             {.tile = {.m = 2, .packing = two_clusters, .reciprocal = divide}, .preference = 3}},
    {current,          f32,               {.tile = {.m = 1, .reciprocal = approx}}},
    {current,          f32,               {.tile = {.m = 4}, .boxes_only = true}},
    {current,          f64 | f32,         {.tile = {.m = 1}, .dual_list = true}},
    // clang-format on
};

constexpr auto compiled = compile_rows<table, Compiler>();

}  // namespace

// A tile can have no more i-atoms than an f32 vector has lanes.
FORCEBENCH_FLATTEN void search_column(const cluster::GridView& grid,
                                      const cluster::ListShape& shape,
                                      const cluster::SearchJob& job, cluster::ListPart& part) {
  ColumnSearcher<Simd<float>>(grid, shape, job).run(part);
}

extern constinit const cluster::VariantTable cluster_variants{compiled.rows, compiled.count,
                                                              search_column};

}  // namespace forcebench::FORCEBENCH_ISA
