// The Stillinger-Weber family's table. Compiled once per ISA.

#include "kernels/simd/counting.hpp"
#include "kernels/simd/variant_table.hpp"
#include "potentials/sw/bond_loop.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

// The loop has no axes.
struct Variant {};

constexpr VariantRow<Variant> table[] = {{any_isa, f64 | mixed | f32, {}}};

// With one element. The filter is left out.
template <class Counter>
int flops_per_bond(bool usual_powers) {
  using Formula = StillingerWeberFormula<Counter>;
  // The three differences, the two forces, the energy and the virial.
  constexpr int in_the_loop = 3 + 6 + 1 + 2;
  return in_the_loop + Counted::count([&] {
           const Counted d[3] = {Counted::loaded(), Counted::loaded(), Counted::loaded()};
           const auto shape = Formula::shape(d, {});
           const auto radial = Formula::radial(shape, true, {}, usual_powers);
           typename Formula::Moments sums{};
           Formula::add(sums, shape.direction, radial.g);
           const auto share =
               Formula::share(shape, radial, Formula::field(sums, shape.direction), {});
           for (const Counted& value : share.gradient) value.use();
           share.energy.use();
         });
}

struct Compiler {
  using Result = sw::CompiledVariant;

  template <Precision P, Variant /*V*/>
  static constexpr Result compile() {
    using S = SimdFor<P>;
    using One = StillingerWeberLoop<S, AccumulatorOf<P>, true>;
    using Several = StillingerWeberLoop<S, AccumulatorOf<P>, false>;
    return {P,        S::width,     sizeof(typename Several::Bond),
            One::run, Several::run, flops_per_bond<Counting<RealOf<P>, S::estimate_bits>>};
  }
};

constexpr auto compiled = compile_rows<table, Compiler>();

}  // namespace

extern constinit const sw::VariantTable sw_variants{compiled.rows, compiled.count};

}  // namespace forcebench::FORCEBENCH_ISA
