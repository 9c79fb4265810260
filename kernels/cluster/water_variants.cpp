// The cluster family's table for water. Compiled once per ISA.

#include "kernels/cluster/compiler.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using namespace cluster_table;

constexpr Physics rf = Physics::rf;
constexpr Physics ewald = Physics::ewald;
constexpr Physics tabulated = Physics::ewald_table;

constexpr IsaSet all_but_sse2 = IsaSet::all() - Isa::sse2;
constexpr IsaSet most_isas = all_but_sse2 - Isa::portable;
constexpr IsaSet main_isas = current + IsaSet{Isa::sse4};
// In f64 these refine an estimate, and the others take a square root and a division.
constexpr IsaSet estimating{Isa::avx512, Isa::sve};
constexpr IsaSet dividing = most_isas - estimating;

constexpr Tile one_row{.m = 1};
constexpr Tile one_row_dividing{.m = 1, .reciprocal = divide};
constexpr Tile one_row_pipelined{.m = 1, .swp = true};
constexpr Tile pipelined_dividing{.m = 1, .reciprocal = divide, .swp = true};
constexpr Tile four_rows{.m = 4};
constexpr Tile two_by_nn{.m = 4, .packing = two_rows};
constexpr Tile two_by_1xnn{.m = 2, .packing = two_clusters};
constexpr Tile one_by_one{.m = 1, .packing = gather};

// A preference marks what measured fastest. Mixed kernels take two rows, which share the widening
// of the j-forces.
constexpr Row<Variant> table[] = {
    // clang-format off
    {IsaSet::all(),           f32,         {.physics = rf,        .tile = one_row, .preference = 1}},
    {most_isas,               f32,         {.physics = ewald,     .tile = one_row, .preference = 1}},
    {all_but_sse2,            f32,         {.physics = tabulated, .tile = one_row, .preference = 1}},
    {{Isa::sse4},             f32,         {.physics = rf,        .tile = one_row_dividing, .preference = 2}},
    {{Isa::sse4},             f32,         {.physics = ewald,     .tile = one_row_dividing, .preference = 2}},
    {current - widest,        f32,         {.physics = rf,        .tile = one_row_pipelined, .preference = 2}},
    {current - widest,        f32,         {.physics = ewald,     .tile = one_row_pipelined, .preference = 2}},
    {widest,                  mixed | f32, {.physics = rf,        .tile = two_by_1xnn, .preference = 2}},

    {current,                 f64,         {.physics = rf,        .tile = one_row, .preference = 1}},
    {estimating,              f64,         {.physics = ewald,     .tile = one_row, .preference = 1}},
    {estimating,              f64,         {.physics = tabulated, .tile = one_row, .preference = 1}},
    {dividing,                f64,         {.physics = rf,        .tile = one_row_dividing, .preference = 2}},
    {dividing,                f64,         {.physics = ewald,     .tile = one_row_dividing, .preference = 2}},
    {dividing,                f64,         {.physics = tabulated, .tile = one_row_dividing, .preference = 2}},
    {{Isa::avx2},             f64,         {.physics = rf,        .tile = pipelined_dividing, .preference = 3}},
    {{Isa::avx2},             f64,         {.physics = ewald,     .tile = pipelined_dividing, .preference = 3}},

    {{Isa::scalar},           mixed,       {.physics = rf,        .tile = one_row, .preference = 1}},
    {{Isa::scalar},           mixed,       {.physics = ewald,     .tile = one_row, .preference = 1}},
    {{Isa::scalar},           mixed,       {.physics = tabulated, .tile = one_row, .preference = 1}},
    {main_isas - widest,      mixed,       {.physics = rf,        .tile = {.m = 2}, .preference = 1}},
    {main_isas - widest,      mixed,       {.physics = ewald,     .tile = {.m = 2}, .preference = 1}},
    {main_isas - widest,      mixed,       {.physics = tabulated, .tile = {.m = 2}, .preference = 1}},
    {widest,                  mixed,       {.physics = ewald,     .tile = two_by_1xnn, .preference = 1}},
    {widest,                  mixed,       {.physics = tabulated, .tile = two_by_1xnn, .preference = 1}},

    // The tiles of Pall and Hess, and their baseline.
    {{Isa::sse4},             f64,         {.physics = rf,        .tile = {.m = 2}}},
    {{Isa::sse4},             f64,         {.physics = ewald,     .tile = {.m = 2}}},
    {main_isas,               f64 | f32,   {.physics = rf,        .tile = four_rows}},
    {main_isas,               f64 | f32,   {.physics = ewald,     .tile = four_rows}},
    {{Isa::sse4, Isa::avx2},  f32,         {.physics = tabulated, .tile = four_rows}},
    {wide,                    f64 | f32,   {.physics = rf,        .tile = two_by_nn}},
    {wide,                    f32,         {.physics = ewald,     .tile = two_by_nn}},
    {wide,                    f32,         {.physics = tabulated, .tile = two_by_nn}},
    {{Isa::avx},              f32,         {.physics = rf,        .tile = four_rows}},
    {{Isa::avx},              f32,         {.physics = ewald,     .tile = four_rows}},
    {{Isa::avx},              f32,         {.physics = rf,        .tile = two_by_nn}},
    {{Isa::avx},              f32,         {.physics = ewald,     .tile = two_by_nn}},
    {main_isas,               f32,         {.physics = rf,        .tile = one_by_one}},
    {main_isas,               f32,         {.physics = ewald,     .tile = one_by_one}},
    {{Isa::avx2},             f64,         {.physics = rf,        .tile = one_by_one}},
    {{Isa::avx2},             f32,         {.physics = tabulated, .tile = one_by_one}},

    // Steps along one axis.
    {{Isa::scalar},           f64,         {.physics = rf,        .tile = one_row, .mixes_by_rule = true}},
    {current,                 f32,         {.physics = rf,        .tile = one_row, .mixes_by_rule = true}},
    {current,                 f32,         {.physics = rf,        .tile = {.m = 1, .skips_lj = false}}},
    {current,                 f32,         {.physics = rf,        .tile = {.m = 1, .sorted_masks = false}}},
    {current,                 f32,         {.physics = rf,        .tile = one_row, .always_totals = true}},
    {current,                 f32,         {.physics = ewald,     .tile = one_row, .always_totals = true}},
    {wide,                    f32,         {.physics = rf,        .tile = two_by_nn, .boxes_only = true}},
    {current,                 f32,         {.physics = rf,        .tile = one_row, .dual_list = true}},
    {{Isa::portable},         f32,         {.physics = rf,        .tile = one_row, .dual_list = true}},
    {current,                 f32,         {.physics = ewald,     .tile = one_row, .dual_list = true}},
    {widest,                  f32,         {.physics = rf,        .tile = two_by_1xnn, .dual_list = true}},
    // clang-format on
};

constexpr auto compiled = compile_rows<table, Compiler>();

}  // namespace

extern constinit const cluster::VariantTable cluster_water_variants{compiled.rows, compiled.count,
                                                                    search_column};

}  // namespace forcebench::FORCEBENCH_ISA
