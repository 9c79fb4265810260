#pragma once

// Flops per pair, from running the force loop and a calculator on the counting back end. The loop
// reaches the calculator through a pointer, so that it is compiled once and not for each.

#include "kernels/cluster/force_loop.hpp"
#include "kernels/simd/counting.hpp"

namespace forcebench::FORCEBENCH_ISA {

using CountingLoopBackEnd = Counting<float, full_bits<Scalar<float>>>;
using CountedTerms = PairTerms<CountingLoopBackEnd>;

template <class Calculator>
CountedTerms counted_terms(const void* constants, const Counted& r2, bool with_lj) {
  using cluster::max_atom_parameters;
  const Calculator calculator(*static_cast<const typename Calculator::Constants*>(constants));
  const Counted i[max_atom_parameters];
  const Counted j[max_atom_parameters] = {Counted::loaded(), Counted::loaded(), Counted::loaded()};
  if constexpr (TakesExclusions<Calculator>) {
    const auto unchanged = [](const Counted& a) { return a; };
    const auto terms = calculator(r2, true, unchanged, with_lj, calculator.prepare(i), j);
    return {terms.force_over_r, terms.energy};
  } else {
    const auto terms = calculator(r2, true, calculator.prepare(i), j);
    return {terms.force_over_r, terms.energy};
  }
}

struct RelayCalculator {
  static constexpr int atom_parameters = 0;
  using Constants = float;  // It reads none.
  struct Prepared {};
  static inline thread_local CountedTerms (*terms)(const void*, const Counted&, bool) = nullptr;
  static inline thread_local const void* constants = nullptr;
  static inline thread_local bool with_lj = true;

  explicit RelayCalculator(const Constants& /*constants*/) {}
  Prepared prepare(const Counted* /*i*/) const { return {}; }
  CountedTerms operator()(const Counted& r2, bool /*interacts*/, const Prepared& /*i*/,
                          const Counted* /*j*/) const {
    return terms(constants, r2, with_lj);
  }
};

template <ListKind List, bool WithTotals>
[[gnu::noinline]] int count_one_pair() {
  const cluster::Entry entry{.i_offset = 0, .shift_offset = 0, .masked_steps = 0, .plain_steps = 1};
  const std::uint32_t j_offset = 3;
  float values[6] = {};
  cluster::ForceView view{};
  view.entries = &entry;
  view.entry_count = 1;
  view.j_offsets = &j_offset;
  view.constants = view.shifts = view.positions = view.parameters = view.forces = values;
  using Loop = ClusterLoop<CountingLoopBackEnd, float, cluster::Tile{.list = List}, RelayCalculator,
                           WithTotals>;
  return Counted::count([&] { Loop::run(view); });
}

// A cluster::FlopCount. The calculator's back end is a Counting one.
template <class Calculator, ListKind List, bool WithTotals>
int flops_per_pair(const void* constants, bool with_lj) {
  RelayCalculator::constants = constants;
  RelayCalculator::terms = counted_terms<Calculator>;
  RelayCalculator::with_lj = with_lj;
  return count_one_pair<List, WithTotals>();
}

}  // namespace forcebench::FORCEBENCH_ISA
