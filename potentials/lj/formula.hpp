#pragma once

#include "kernels/pair/formula.hpp"
#include "potentials/lj/constants.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The repulsive coefficient rides in the numerator of the one division, which leaves four
// operations for the force. q is scale / r^2.
template <class S, class Reg = typename S::Reg>
FORCEBENCH_DEVICE PairTerms<S> lennard_jones_of(const Reg& q, const Reg& scale, const Reg& offset) {
  const Reg q2 = q * q;
  const Reg q3 = q2 * q;
  const Reg repulsion = scale * S::broadcast(1.0 / 12);
  return {(q2 * q2) * S::fms(q2, q, offset),
          q3 * S::fms(repulsion, q3, repulsion * (offset + offset))};
}

template <class S, Reciprocal Method, class Reg = typename S::Reg>
FORCEBENCH_DEVICE PairTerms<S> lennard_jones(const Reg& r2, const typename S::Mask& interacts,
                                             const Reg& scale, const Reg& offset) {
  return lennard_jones_of<S>(quotient<S, Method>(scale, r2, interacts), scale, offset);
}

// For the Verlet loop. The coefficients are the scale and the offset.
struct LennardJonesFormula {
  static constexpr int coefficients = 2;
  static constexpr bool pair_cutoffs = false;

  template <class S, Reciprocal Method, class Reg = typename S::Reg>
  static PairTerms<S> terms(const Reg& r2, const typename S::Mask& interacts, const Reg* c,
                            const FormulaConstants& /*constants*/) {
    return lennard_jones<S, Method>(r2, interacts, c[0], c[1]);
  }
};

// The cluster loop has calculators of its own, which mix by rule and need no look-up.

// With `Overflows`, r2 must be infinite in the lanes that do not interact: see overflow_units.hpp.
// Energy and virial are then in units of the scale, which is near the largest number.
template <class S, Reciprocal Method, bool Overflows = false>
class OneTypeLennardJones {
 public:
  using Reg = typename S::Reg;
  using Constants = LjConstants;
  static constexpr int atom_parameters = 0;
  static constexpr bool overflows = Overflows;
  static_assert(!Overflows || Method == Reciprocal::divide, "refining 1 / infinity gives NaN");
  struct Prepared {};

  explicit OneTypeLennardJones(const Constants& constants)
      : scale_(S::broadcast(constants.scale)), offset_(S::broadcast(constants.offset)) {}

  FORCEBENCH_DEVICE Prepared prepare(const Reg* /*i*/) const { return {}; }

  FORCEBENCH_DEVICE PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts,
                                            const Prepared& /*i*/, const Reg* /*j*/) const {
    if constexpr (Overflows)
      return lennard_jones_of<S>(scale_ / r2, S::broadcast(1), offset_);
    else
      return lennard_jones<S, Method>(r2, interacts, scale_, offset_);
  }

  Reg over_scale(const Reg& r2) const { return r2 * (S::broadcast(1) / scale_); }

 private:
  Reg scale_, offset_;
};

// Per atom: s (see LjConstants) and sqrt(48 epsilon).
template <class S, Reciprocal Method>
class MixtureLennardJones {
 public:
  using Reg = typename S::Reg;
  using Constants = LjConstants;
  static constexpr int atom_parameters = 2;
  struct Prepared {
    Reg sigma_slope, sigma_intercept, root_epsilon;
  };

  explicit MixtureLennardJones(const Constants& constants)
      : product_(S::broadcast(constants.sigma_product)),
        mean_(S::broadcast(constants.sigma_mean)) {}

  FORCEBENCH_DEVICE Prepared prepare(const Reg* i) const {
    return {S::fma(product_, i[0], mean_), mean_ * i[0], i[1]};
  }

  FORCEBENCH_DEVICE PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts,
                                            const Prepared& i, const Reg* j) const {
    const Reg inverse_r2 = quotient<S, Method>(S::broadcast(1), r2, interacts);
    const Reg sigma = S::fma(i.sigma_slope, j[0], i.sigma_intercept);
    const Reg s2 = sigma * sigma * inverse_r2;
    const Reg s6 = s2 * s2 * s2;
    const Reg strength = i.root_epsilon * j[1] * s6;
    const Reg twelfth = S::broadcast(1.0 / 12);
    return {strength * ((s6 - S::broadcast(0.5)) * inverse_r2),
            strength * S::fms(s6, twelfth, twelfth)};
  }

 private:
  Reg product_, mean_;
};

}  // namespace forcebench::FORCEBENCH_ISA
