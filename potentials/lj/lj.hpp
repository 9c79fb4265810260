#pragma once

#include <vector>

#include "kernels/judge/plain_source.hpp"
#include "kernels/plugin/coefficients.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {

enum class Mixing { geometric, lorentz_berthelot };

// V(r) = 4 epsilon ((sigma/r)^12 - (sigma/r)^6) for r < cutoff, unshifted. One value per atom type.
// Both rules mix epsilon geometrically; Lorentz-Berthelot takes the arithmetic mean of sigma.
struct LennardJones final : PairPotential, PlainSource, PluginCoefficients {
  explicit LennardJones(std::vector<double> epsilon = {1.0}, std::vector<double> sigma = {1.0},
                        Mixing mixing = Mixing::geometric)
      : epsilon(std::move(epsilon)), sigma(std::move(sigma)), mixing(mixing) {}

  std::string_view name() const override { return "lj"; }
  PairTerms terms(const AtomPair& pair) const override;
  const KernelInfo& plain_kernel() const override;
  std::vector<double> parameters() const override;
  std::vector<double> plugin_coefficients(std::size_t a, std::size_t b) const override;

  // Applies the three options below. Throws InputError.
  void apply_options(const SystemSelection& selection);

  std::vector<double> epsilon;
  std::vector<double> sigma;
  Mixing mixing;
};

namespace lj {

inline constexpr PotentialOption epsilon_option{"--epsilon", "A,B", PotentialOption::Takes::numbers,
                                                "Lennard-Jones well depths, by atom type"};
inline constexpr PotentialOption sigma_option{"--sigma", "A,B", PotentialOption::Takes::numbers,
                                              "Lennard-Jones diameters, by atom type"};
inline constexpr PotentialOption mixing_option{"--mixing", "RULE", PotentialOption::Takes::word,
                                               "geometric or lorentz-berthelot"};

std::span<const Case> cases();

}  // namespace lj
}  // namespace forcebench
