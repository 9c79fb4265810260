#pragma once

#include "kernels/plugin/coefficients.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "systems/setup/pair_coefficients.hpp"

namespace forcebench {

// Morse, Phys. Rev. 34, 57 (1929), unshifted:
//
//   V(r) = D0 (exp(-2 alpha (r - r0)) - 2 exp(-alpha (r - r0)))
struct Morse final : PairPotential, PluginCoefficients {
  struct Values {
    double D0, alpha, r0;
  };

  explicit Morse(ByPair<Values> pairs) : pairs(std::move(pairs)) {}

  std::string_view name() const override { return "morse"; }
  PairTerms terms(const AtomPair& pair) const override;
  double own_cutoff(std::int32_t a, std::int32_t b) const override { return pairs(a, b).cutoff; }
  std::vector<double> plugin_coefficients(std::size_t a, std::size_t b) const override {
    const auto [D0, alpha, r0] = pairs(a, b).values;
    return {D0, alpha, r0};
  }

  ByPair<Values> pairs;
};

}  // namespace forcebench
