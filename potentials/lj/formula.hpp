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

  struct WithCutoffs;
};

// An entry is four values, of which the third is idle.
struct LennardJonesFormula::WithCutoffs : LennardJonesFormula {
  static constexpr int coefficients = 3;
  static constexpr bool pair_cutoffs = true;
};

// The cluster loop has calculators of its own, which need no look-up. Two of them can leave
// out the shift of the energy, for loops whose energy is timed.

// With `Overflows`, r2 must be infinite in the lanes that do not interact: see overflow_units.hpp.
// Energy and virial are then in units of the scale, which is near the largest number.
template <class S, Reciprocal Method, bool Overflows = false, bool Shifts = false>
class OneTypeLennardJones {
 public:
  using Reg = typename S::Reg;
  using Constants = LjConstants;
  static constexpr int atom_parameters = 0;
  static constexpr bool overflows = Overflows;
  static_assert(!Overflows || Method == Reciprocal::divide, "refining 1 / infinity gives NaN");
  struct Prepared {};

  explicit OneTypeLennardJones(const Constants& constants)
      : scale_(S::broadcast(constants.scale)),
        offset_(S::broadcast(constants.offset)),
        q_at_cutoff_(S::broadcast(constants.shift)) {}

  FORCEBENCH_DEVICE Prepared prepare(const Reg* /*i*/) const { return {}; }

  FORCEBENCH_DEVICE PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts,
                                            const Prepared& /*i*/, const Reg* /*j*/) const {
    const Reg strength = Overflows ? S::broadcast(1) : scale_;
    PairTerms<S> terms;
    if constexpr (Overflows)
      terms = lennard_jones_of<S>(scale_ / r2, strength, offset_);
    else
      terms = lennard_jones<S, Method>(r2, interacts, scale_, offset_);
    if constexpr (Shifts) {
      const Reg at_cutoff = lennard_jones_of<S>(q_at_cutoff_, strength, offset_).energy;
      terms.energy = terms.energy - S::keep(interacts, at_cutoff);
    }
    return terms;
  }

  Reg over_scale(const Reg& r2) const { return r2 * (S::broadcast(1) / scale_); }

 private:
  Reg scale_, offset_, q_at_cutoff_;
};

// Per atom: s (see LjConstants) and sqrt(48 epsilon).
template <class S, Reciprocal Method, bool Shifts>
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
        mean_(S::broadcast(constants.sigma_mean)),
        shift_(S::broadcast(constants.shift)) {}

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
    Reg energy = strength * S::fms(s6, twelfth, twelfth);
    if constexpr (Shifts) {
      const Reg end2 = S::keep(interacts, sigma * sigma * shift_);
      const Reg end6 = end2 * end2 * end2;
      energy = S::fnma(i.root_epsilon * j[1] * end6, S::fms(end6, twelfth, twelfth), energy);
    }
    return {strength * ((s6 - S::broadcast(0.5)) * inverse_r2), energy};
  }

 private:
  Reg product_, mean_, shift_;
};

// The j-atom's values are its pair's scale, offset and squared cutoff.
template <class S, Reciprocal Method>
class LennardJonesByPair {
 public:
  using Reg = typename S::Reg;
  using Constants = LjConstants;
  static constexpr int atom_parameters = 3;
  static constexpr bool by_pair = true;
  struct Prepared {};

  explicit LennardJonesByPair(const Constants& constants) : shift_(S::broadcast(constants.shift)) {}

  Prepared prepare(const Reg* /*i*/) const { return {}; }

  PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts, const Prepared& /*i*/,
                          const Reg* j) const {
    return terms(r2, interacts, j[0], j);
  }

 protected:
  // With a numerator of 0 in place of the scale, a pair has no terms.
  PairTerms<S> terms(const Reg& r2, const typename S::Mask& interacts, const Reg& numerator,
                     const Reg* j) const {
    const auto in_range = S::both(interacts, S::less(r2, j[2]));
    const auto at = [&](const Reg& top, const Reg& squared) {
      return lennard_jones_of<S>(quotient<S, Method>(top, squared, in_range), j[0], j[1]);
    };
    const PairTerms<S> plain = at(numerator, r2);
    return {plain.force_over_r, plain.energy - at(shift_ * numerator, j[2]).energy};
  }

 private:
  Reg shift_;
};

}  // namespace forcebench::FORCEBENCH_ISA
