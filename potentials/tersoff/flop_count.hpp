#pragma once

// Flops of the Tersoff loops: the physics as counted, and the loops' own sums as written here. The
// filter and the cutoff function's transition are left out.

#include "kernels/simd/counting.hpp"
#include "potentials/tersoff/formula.hpp"
#include "potentials/tersoff/variant.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class Counter>
verlet::BondFlops tersoff_flops(tersoff::Scheme scheme, bool stretches) {
  using Physics = TersoffPhysics<Counter>;
  const Counted x = Counted::loaded();
  const Counted v[3] = {x, x, x};
  const auto flops = [](auto work) { return static_cast<double>(Counted::count(work)); };
  constexpr double distance = 8, cosine = 5, force_update = 6;
  const double bond = distance + flops([&] {
                        const auto shape = Physics::bond(v, x, true, {});
                        for (const Counted& value : shape.direction) value.use();
                        shape.r.use();
                      });
  const double gradient = flops([&] {
    Counted result[3];
    Physics::gradient(result, {{x, x, x}, x, x}, x, v);
    for (const Counted& value : result) value.use();
  });
  const double energy = flops([&] {
    const auto result = Physics::energy(x, {x, x}, x, {}, {});
    for (const Counted& value : {result.value, result.by_length, result.by_zeta}) value.use();
  });
  const double angle = cosine + flops([&] {
                         const auto g = Physics::angular(x, {});
                         const auto e = stretches ? Physics::stretch(x, {}) : Physics::no_stretch();
                         for (const Counted& value : {g.value, g.slope, e.value, e.slope})
                           value.use();
                       });
  const double term = flops([&] {
    const auto result = Physics::term({x, x}, {x, x}, {x, x});
    for (const Counted& value : {result.by_k, result.by_cosine}) value.use();
  });
  const double per_bond = bond + energy + gradient + force_update + 5;
  if (scheme == tersoff::Scheme::bonds) return {per_bond, angle / 2 + term + 12};
  const double evaluations = scheme == tersoff::Scheme::plain ? 2 : 1;
  return {per_bond, evaluations * (bond + angle) + term + gradient + force_update + 16};
}

}  // namespace forcebench::FORCEBENCH_ISA
