// The cluster family's table. Compiled once per ISA.

#include <utility>

#include "kernels/cluster/column_search.hpp"
#include "kernels/cluster/force_loop.hpp"
#include "kernels/pair/lennard_jones.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using cluster::Packing;
using cluster::Tile;
using cluster::Variant;

struct VariantList {
  Variant rows[64];
  std::size_t count = 0;
};

constexpr VariantList choose_variants() {
  VariantList list;
  for (const Precision p : {Precision::f64, Precision::mixed, Precision::f32}) {
    const auto add = [&](Tile tile, bool totals = false, int preference = 0) {
      list.rows[list.count++] = {p, tile, totals, preference};
    };
    add({.m = 1}, false, 1);
    if (this_isa == Isa::avx512 && p != Precision::mixed)
      add({.m = 2, .packing = Packing::two_clusters}, false, 2);
  }
  return list;
}

constexpr VariantList variants = choose_variants();

template <Precision P, Tile T, template <class, Reciprocal> class Calculator>
constexpr cluster::ForceLoops loops_of() {
  using S = SimdFor<P>;
  return {ClusterLoop<S, AccumulatorOf<P>, T, Calculator<S, T.reciprocal>, false>::run,
          ClusterLoop<S, AccumulatorOf<P>, T, Calculator<S, T.reciprocal>, true>::run};
}

template <Precision P, Tile T>
constexpr cluster::CompiledVariant compile(const Variant& variant) {
  using Pack = Packed<SimdFor<P>, T.packing>;
  return {variant,
          {T.m, Pack::n, Pack::clusters, T.list},
          approximation_error<SimdFor<P>>(T.reciprocal),
          {loops_of<P, T, OneTypeLennardJones>(), loops_of<P, T, MixtureLennardJones>()}};
}

template <std::size_t... Row>
constexpr cluster::CompiledVariant compiled[] = {
    compile<variants.rows[Row].precision, variants.rows[Row].tile>(variants.rows[Row])...};

template <std::size_t... Row>
constexpr cluster::VariantTable table_of(std::index_sequence<Row...> /*rows*/) {
  return {compiled<Row...>, sizeof...(Row), search_column};
}

}  // namespace

extern constinit const cluster::VariantTable cluster_variants =
    table_of(std::make_index_sequence<variants.count>());

}  // namespace forcebench::FORCEBENCH_ISA
