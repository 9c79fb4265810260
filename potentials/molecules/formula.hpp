#pragma once

// molecules.hpp has the formulas. As for water, they are written in w = 2 / r:
//
//   F / r = q_i q_j (w^3 - correction(r^2)) + w^8 (c12 w^6 - c6),   LJ(r) = w^6 (c12 w^6 - 2 c6) /
//   3
//
// A j-atom's values are its charge, and c6 and c12 for the i-atom's type.

#include "potentials/lj/formula.hpp"
#include "potentials/molecules/constants.hpp"
#include "potentials/water/formula.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, Reciprocal Method, class Correction, Ends HowTheyEnd>
class MolecularPair {
 public:
  using Reg = typename S::Reg;
  using Constants = MolecularConstants;
  static constexpr int atom_parameters = 3;
  static constexpr bool takes_exclusions = true;
  static constexpr bool by_pair = true;
  struct Prepared {
    Reg charge;
  };

  explicit MolecularPair(const Constants& constants)
      : correction_(constants.coulomb),
        coulomb_cutoff_squared_(S::broadcast(constants.coulomb_cutoff_squared)),
        lj_cutoff_squared_(S::broadcast(constants.lj_cutoff_squared)),
        w6_at_cutoff_(S::broadcast(constants.w6_at_cutoff)),
        intercept_(S::broadcast(constants.switch_intercept)),
        slope_(S::broadcast(constants.switch_slope)),
        four_slopes_(S::broadcast(4 * constants.switch_slope)) {}

  Prepared prepare(const Reg* i) const { return {i[0]}; }

  // As ChargedPair's.
  PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts,
                          const auto& zero_if_excluded, bool with_lj, const Prepared& i,
                          const Reg* j) const {
    const Reg w = zero_if_excluded(twice_inverse_sqrt<S, Method>(r2));
    const Reg w2 = w * w;
    Reg charge = i.charge * j[0];
    if constexpr (HowTheyEnd == Ends::anyhow)
      charge = S::keep(S::less(r2, coulomb_cutoff_squared_), charge);
    const PairTerms<S> correction = correction_(r2, interacts);
    Reg force = charge * S::fms(w2, w, correction.force_over_r);
    Reg energy = charge * S::fms(S::broadcast(4), w, correction.energy);
    if (!with_lj) return {S::keep(interacts, force), S::keep(interacts, energy)};

    // Lennard-Jones over w^8, and three times its energy over w^6.
    const Reg w4 = w2 * w2;
    const Reg w6 = w4 * w2;
    const Reg push = S::fms(j[2], w6, j[1]);
    const Reg depth = push - j[1];
    const Reg shift = w6_at_cutoff_ * S::fms(j[2], w6_at_cutoff_, j[1] + j[1]);
    Reg lj_energy = S::fms(w6, depth, zero_if_excluded(shift));
    if constexpr (HowTheyEnd == Ends::together) {
      force = S::fma(w4 * w4, push, force);
    } else {
      // The switch scales the force, and its slope adds one.
      const Reg u = S::min(S::fnma(slope_, r2, intercept_), S::broadcast(1));
      const Reg bend = S::fnma(u, u, u);
      const Reg share = u * (bend + bend + u);
      Reg over_w6 = S::fma(share, w2 * push, bend * (four_slopes_ * depth));
      lj_energy = lj_energy * share;
      if constexpr (HowTheyEnd == Ends::anyhow) {
        const auto in_range = S::less(r2, lj_cutoff_squared_);
        over_w6 = S::keep(in_range, over_w6);
        lj_energy = S::keep(in_range, lj_energy);
      }
      force = S::fma(w6, over_w6, force);
    }
    energy = S::fma(lj_energy, S::broadcast(1.0 / 3), energy);
    return {S::keep(interacts, force), S::keep(interacts, energy)};
  }

 private:
  Correction correction_;
  Reg coulomb_cutoff_squared_, lj_cutoff_squared_, w6_at_cutoff_, intercept_, slope_, four_slopes_;
};

template <class S, Reciprocal Method>
class UnchargedPair : public LennardJonesByPair<S, Method> {
 public:
  using Base = LennardJonesByPair<S, Method>;
  using Base::Base;
  using Reg = typename S::Reg;
  static constexpr bool takes_exclusions = true;

  PairTerms<S> operator()(const Reg& r2, const typename S::Mask& interacts,
                          const auto& zero_if_excluded, bool /*with_lj*/,
                          const typename Base::Prepared& /*i*/, const Reg* j) const {
    return Base::terms(r2, interacts, zero_if_excluded(j[0]), j);
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
