#pragma once

#include "kernels/plugin/coefficients.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "systems/setup/pair_coefficients.hpp"

namespace forcebench {

// Buckingham, Proc. R. Soc. A 168, 264 (1938), unshifted:
//
//   V(r) = A exp(-r / rho) - C / r^6
struct Buckingham final : PairPotential, PluginCoefficients {
  struct Values {
    double A, rho, C;
  };

  explicit Buckingham(ByPair<Values> pairs) : pairs(std::move(pairs)) {}

  std::string_view name() const override { return "buck"; }
  PairTerms terms(const AtomPair& pair) const override;
  double own_cutoff(std::int32_t a, std::int32_t b) const override { return pairs(a, b).cutoff; }
  std::vector<double> plugin_coefficients(std::size_t a, std::size_t b) const override {
    const auto [A, rho, C] = pairs(a, b).values;
    return {A, rho, C};
  }

  ByPair<Values> pairs;
};

}  // namespace forcebench
