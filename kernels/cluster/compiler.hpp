#pragma once

// Turns a row of the family's tables into its loops.

#include "kernels/cluster/flop_count.hpp"
#include "kernels/cluster/prune_loop.hpp"
#include "kernels/variant_table.hpp"

namespace forcebench::FORCEBENCH_ISA {

// A cluster::ColumnSearch.
void search_column(const cluster::GridView& grid, const cluster::ListShape& shape,
                   const cluster::SearchJob& job, cluster::ListPart& list);

namespace cluster_table {

using cluster::Packing;
using cluster::Physics;
using cluster::Tile;
using cluster::Variant;

inline constexpr Packing two_rows = Packing::two_rows;
inline constexpr Packing two_clusters = Packing::two_clusters;
inline constexpr Packing gather = Packing::gather;
inline constexpr Reciprocal divide = Reciprocal::divide;
inline constexpr Reciprocal approx = Reciprocal::approx;

inline constexpr IsaSet vector_isas = IsaSet::all() - Isa::scalar;
inline constexpr IsaSet hardware_vectors = vector_isas - Isa::portable;
inline constexpr IsaSet current{Isa::avx2, Isa::avx512, Isa::neon, Isa::sve};
// Those of them that are wide enough to pack two halves.
inline constexpr IsaSet wide = IsaSet{Isa::avx2, Isa::avx512} + sve_from(256);
inline constexpr IsaSet widest = IsaSet{Isa::avx512} + sve_from(512);

// The calculator of CompiledVariant::loops[Model], for any back end.
template <Physics P, bool ByRule, bool Overflows, int Model>
struct CalculatorOf {
  template <class S>
  using Correction = std::conditional_t<
      P == Physics::rf, ReactionField<S>,
      std::conditional_t<P == Physics::ewald, AnalyticalEwald<S>, TabulatedEwald<S>>>;
  using Rule = std::conditional_t<Model == 0, GeometricRule, LorentzBerthelotRule>;
  template <class S, Reciprocal Method>
  using Type = ChargedPair<S, Method, Correction<S>, std::conditional_t<ByRule, Rule, ByPairTable>>;
};

template <bool ByRule, bool Overflows, int Model>
struct CalculatorOf<Physics::lj, ByRule, Overflows, Model> {
  template <class S, Reciprocal Method>
  using Type = std::conditional_t<Model == 0, OneTypeLennardJones<S, Method, Overflows>,
                                  MixtureLennardJones<S, Method>>;
};

template <Precision P, Variant V, int Model>
constexpr cluster::ForceLoops loops_of() {
  using S = SimdFor<P>;
  using Of = CalculatorOf<V.physics, V.mixes_by_rule, V.overflows, Model>;
  using Calculator = typename Of::template Type<S, V.tile.reciprocal>;
  using Counter =
      typename Of::template Type<Counting<RealOf<P>, S::estimate_bits>, V.tile.reciprocal>;
  // Where totals are only an occasional step, their loop is compiled in its shortest form.
  constexpr Tile totals_tile = [] {
    Tile tile = V.tile;
    if (V.physics != Physics::lj && !V.always_totals) tile.skips_lj = false;
    if (!V.always_totals) tile.swp = false;
    return tile;
  }();
  return {ClusterLoop<S, AccumulatorOf<P>, V.tile, Calculator, false>::run,
          ClusterLoop<S, AccumulatorOf<P>, totals_tile, Calculator, true>::run,
          flops_per_pair<Counter, V.tile.list, V.always_totals>};
}

struct Compiler {
  using Result = cluster::CompiledVariant;

  template <Precision P, Variant V>
  static constexpr cluster::CompiledVariant compile() {
    using S = SimdFor<P>;
    using Pack = Packed<S, V.tile.packing>;
    static_assert(!V.overflows || (V.tile.m == 1 && !V.dual_list));
    cluster::PruneLoop prune = nullptr;
    if constexpr (V.dual_list) prune = prune_list<S, V.tile.m, V.tile.packing>;
    return {V,
            P,
            {V.tile.m, Pack::n, Pack::clusters, V.tile.list, Pack::stride, V.boxes_only},
            approximation_error<S>(V.tile.reciprocal),
            {loops_of<P, V, 0>(), loops_of<P, V, 1>()},
            prune};
  }
};

}  // namespace cluster_table
}  // namespace forcebench::FORCEBENCH_ISA
