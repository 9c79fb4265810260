#pragma once

// Lennard-Jones plus electrostatics, with exclusions; potentials/water/water.hpp has the formulas.
//
// Everything is written in w = 2 / r, which spares Newton's iteration its last multiplication, and
// in coefficients that take up the powers of two:
//
//   F / r = charge (w^3 - correction(r^2)) + w^8 (c12 w^6 - c6)

#include "potentials/water/coulomb.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
struct PairCoefficients {
  typename S::Reg charge, c6, c12;
};

// Three ways from two atoms' values to their pair's coefficients; ChargedParameters makes the
// values.

// The j-atom's values are the coefficients, from an array that belongs to the i-atom's type.
struct ByPairTable {
  static constexpr bool by_pair = true;
  template <class S, class Reg>
  FORCEBENCH_DEVICE static PairCoefficients<S> mix(const Reg* /*i*/, const Reg* j) {
    return {j[0], j[1], j[2]};
  }
};

struct GeometricRule {
  static constexpr bool by_pair = false;
  template <class S, class Reg>
  FORCEBENCH_DEVICE static PairCoefficients<S> mix(const Reg* i, const Reg* j) {
    return {i[0] * j[0], i[1] * j[1], i[2] * j[2]};
  }
};

struct LorentzBerthelotRule {
  static constexpr bool by_pair = false;
  template <class S, class Reg>
  FORCEBENCH_DEVICE static PairCoefficients<S> mix(const Reg* i, const Reg* j) {
    const Reg s = i[1] + j[1];
    const Reg s3 = s * s * s;
    const Reg s6 = s3 * s3;
    const Reg c6 = i[2] * j[2] * s6;
    return {i[0] * j[0], c6, c6 * s6};
  }
};

// 2 / sqrt(a), unmasked, to the accuracy of inverse_sqrt().
template <class S, Reciprocal Method, class Reg = typename S::Reg>
FORCEBENCH_DEVICE Reg twice_inverse_sqrt(const Reg& a) {
  static_assert(Method != Reciprocal::approx);
  if constexpr (Method == Reciprocal::divide || S::estimate_bits >= full_bits<S>) {
    return S::broadcast(2) / S::sqrt(a);
  } else {
    const auto doubled_newton = [&](const Reg& y) {
      return y * S::fnma(a * y, y, S::broadcast(3));
    };
    Reg y = S::inverse_sqrt_estimate(a);
    for (int bits = 2 * S::estimate_bits; bits < full_bits<S>; bits *= 2)
      y = S::broadcast(0.5) * doubled_newton(y);
    return doubled_newton(y);
  }
}

template <class S, Reciprocal Method, class Correction, class Mixing>
class ChargedPair {
 public:
  using Reg = typename S::Reg;
  using Mask = typename S::Mask;
  using Constants = ChargedConstants;
  static constexpr int atom_parameters = 3;
  static constexpr bool takes_exclusions = true;
  static constexpr bool by_pair = Mixing::by_pair;
  struct Prepared {
    Reg values[atom_parameters];
  };

  explicit ChargedPair(const Constants& constants)
      : correction_(constants.coulomb),
        shift_(S::broadcast(8 * constants.coulomb.shift)),
        w6_at_cutoff_(S::broadcast(64 / (constants.cutoff_squared * constants.cutoff_squared *
                                         constants.cutoff_squared))) {}

  FORCEBENCH_DEVICE Prepared prepare(const Reg* i) const { return {{i[0], i[1], i[2]}}; }

  // Lanes that do not interact give zero, whatever their r2. `zero_if_excluded` maps a Reg to a
  // Reg; an excluded pair keeps its correction. `with_lj` is meant to be a constant at each call.
  FORCEBENCH_DEVICE PairTerms<S> operator()(const Reg& r2, const Mask& interacts,
                                            const auto& zero_if_excluded, bool with_lj,
                                            const Prepared& i, const Reg* j) const {
    PairCoefficients<S> pair = Mixing::template mix<S>(i.values, j);
    const Reg w = zero_if_excluded(twice_inverse_sqrt<S, Method>(r2));
    const Reg w2 = w * w;
    PairTerms<S> correction = correction_(r2, interacts);
    Reg force = pair.charge * S::fms(w2, w, correction.force_over_r);
    Reg energy =
        pair.charge * (zero_if_excluded(S::fms(S::broadcast(4), w, shift_)) - correction.energy);
    if (with_lj) {
      const Reg w4 = w2 * w2;
      const Reg w6 = w4 * w2;
      force = S::fma(w4 * w4, S::fms(pair.c12, w6, pair.c6), force);
      const Reg change = zero_if_excluded((w6 - w6_at_cutoff_) * S::broadcast(1.0 / 3));
      energy = S::fma(change, S::fms(pair.c12, w6 + w6_at_cutoff_, pair.c6 + pair.c6), energy);
    }
    return {S::keep(interacts, force), S::keep(interacts, energy)};
  }

 private:
  Correction correction_;
  Reg shift_, w6_at_cutoff_;
};

}  // namespace forcebench::FORCEBENCH_ISA
