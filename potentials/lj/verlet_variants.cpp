// Lennard-Jones on Verlet lists. Compiled once per ISA.

#include "kernels/verlet/compiler.hpp"
#include "potentials/lj/formula.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using namespace verlet_table;

constexpr Loop compiler(Layout layout, List list) {
  return {.layout = layout, .list = list, .code = Code::compiler};
}
constexpr Loop omp_simd(Layout layout, List list) {
  return {.layout = layout, .list = list, .code = Code::compiler_with_pragma};
}
constexpr Variant preferred(Loop loop) { return {.loop = loop, .preference = -1}; }
constexpr Variant with_table(Loop loop) { return {.loop = loop, .always_table = true}; }

constexpr bool four_doubles = isa.vectors && isa.lanes >= 8;
constexpr bool wide_gather = isa.gather && four_doubles;
constexpr bool omp = !isa.miscompiles_omp_reductions;

constexpr VariantRow<Variant> table[] = {
    // clang-format off
    // Watanabe and Nakagawa, Figure 2: before vectorisation.
    {isa.scalar,                  f64,               {plain(soa,  pairs)}},
    {isa.scalar,                  f64,               {plain(soa,  half)}},
    {isa.scalar,                  f64,               {plain(soa,  half, swp)}},
    {isa.scalar,                  f64,               {plain(aos4, pairs)}},
    {isa.scalar,                  f64 | mixed | f32, preferred(plain(aos4, half))},
    {isa.scalar,                  f64,               {plain(aos4, half, swp)}},
    {isa.scalar,                  f64,               {plain(aos8, half)}},
    {isa.scalar,                  f64,               {plain(aos8, half, swp)}},
    // Figures 5 and 12: no gather instruction.
    {four_doubles,                f64,               {{aos4, half, transpose, remainder}}},
    {four_doubles,                f64,               {{aos4, half, transpose, remainder, swp}}},
    {four_doubles,                f64,               {{aos8, half, transpose, remainder}}},
    {four_doubles,                f64,               {{aos8, half, transpose, remainder, swp}}},
    {isa.vectors,                 f64,               {{soa,  half, software,  remainder}}},
    {isa.vectors,                 f64,               {{soa,  half, software,  remainder, swp}}},
    // Figures 9 and 12: gather and scatter; then CDE, RLE and SWP, one after the other.
    {isa.scatter,                 f64,               {{soa,  half, hardware, remainder, no_swp, detect}}},
    {isa.scatter && isa.vectors,  f64,               {{aos4, half, hardware, remainder, no_swp, detect}}},
    {isa.gather,                  f64,               {{soa,  half, hardware, remainder}}},
    {isa.gather,                  f64 | f32,         {{soa,  half, hardware, mask}}},
    {isa.gather,                  f64,               {{soa,  half, hardware, mask, swp}}},
    {isa.gather,                  f64,               {{aos8, half, hardware, remainder}}},
    {isa.gather,                  f64,               {{aos8, half, hardware, mask}}},
    {isa.gather || isa.emulated,  f64,               {{aos8, half, hardware, mask, swp}}},
    {isa.scatter,                 f64,               {{soa,  pairs, hardware, mask, no_swp, detect}}},
    {!isa.emulated,               f64,               {compiler(soa,  half)}},
    {!isa.emulated,               f64,               {compiler(aos4, half)}},
    {isa.gather && omp,           f64,               {omp_simd(soa,  half)}},
    {isa.gather && omp,           f64,               {omp_simd(aos4, half)}},

    // MD-Bench, Figure 4: half against full lists, by the compiler.
    {!isa.emulated,               f64,               {compiler(aos, half)}},
    {!isa.emulated,               f64,               {compiler(aos, full)}},
    {isa.vectors && omp,          f64,               {omp_simd(aos, half)}},
    {isa.vectors && omp,          f64,               {omp_simd(aos, full)}},
    {isa.gather && omp,           f32,               {omp_simd(aos, full)}},
    // Its Table 1 and Figure 3: gathers on a full list, with and without correcting the reciprocal.
    {isa.gather,                  f64,               {{aos, full, hardware, mask}}},
    {isa.gather,                  f64 | f32,         {{aos, full, hardware, mask, no_swp, none, exact}}},
    {isa.gather,                  f64 | f32,         {{aos, full, hardware, mask, no_swp, none, approx}}},
    {isa.gather,                  f64,               with_table({aos, full, hardware, mask, no_swp, none, exact})},
    {isa.vectors,                 f64,               {{aos, full, software, mask}}},
    {isa.gather,                  f64,               {{aos, half, hardware, mask}}},

    // Past the papers: padded rows, and steps along one axis from there.
    {four_doubles,                f64,               {{aos4, half, transpose, pad}}},
    {four_doubles,                f64,               preferred({aos4, half, transpose, pad, swp})},
    {!isa.scalar,                 mixed | f32,       preferred({aos4, half, transpose, pad})},
    {isa.lanes == 4,              f64,               preferred({aos4, half, software,  pad})},
    {wide_gather,                 f64,               {{aos4, half, software,  pad}}},
    {isa.gather,                  f64,               {{aos4, half, hardware,  pad}}},
    {wide_gather,                 f64,               {{aos8, half, transpose, pad}}},
    {wide_gather,                 f64 | f32,         {{aos4, full, transpose, pad}}},
    {wide_gather || isa.emulated, f64,               {{aos4, half, transpose, mask}}},
    {wide_gather,                 f64,               {{aos4, half, transpose, pad, no_swp, none, exact}}},
    {wide_gather,                 f64,               with_table({aos4, half, transpose, pad})},
    {isa.scalar,                  f64,               with_table(plain(aos4, half))},
    {isa.scalar,                  f64,               {plain(aos4, full)}},
    // clang-format on
};

constexpr auto compiled = compile_rows<table, Compiler<LennardJonesFormula>>();

}  // namespace

extern constinit const verlet::VariantTable lj_rows{compiled.rows, compiled.count};

}  // namespace forcebench::FORCEBENCH_ISA
