#pragma once

#include <vector>

#include "kernels/judge/plain_source.hpp"
#include "kernels/plugin/coefficients.hpp"
#include "kernels/reference/pair_sum.hpp"
#include "systems/setup/pair_coefficients.hpp"

namespace forcebench {

enum class Mixing { geometric, lorentz_berthelot };

// V(r) = 4 epsilon ((sigma/r)^12 - (sigma/r)^6) for r < cutoff. One value per atom type.
// Both rules mix epsilon geometrically; Lorentz-Berthelot takes the arithmetic mean of sigma.
struct LennardJones final : PairPotential, PlainSource, PluginCoefficients {
  struct Values {
    double epsilon, sigma;
  };

  explicit LennardJones(std::vector<double> epsilon = {1.0}, std::vector<double> sigma = {1.0},
                        Mixing mixing = Mixing::geometric)
      : epsilon(std::move(epsilon)), sigma(std::move(sigma)), mixing(mixing) {}

  std::string_view name() const override { return "lj"; }
  PairTerms terms(const AtomPair& pair) const override;
  double own_cutoff(std::int32_t a, std::int32_t b) const override {
    return follows_rule() ? PairPotential::own_cutoff(a, b) : pairs(a, b).cutoff;
  }
  double core(std::int32_t a, std::int32_t b) const override;
  // Tiles may keep the atoms' values once for each type.
  PotentialNeeds needs() const override {
    return {.bytes_per_atom = follows_rule() && !shifted ? 0 : 24.0 * sigma.size()};
  }
  const KernelInfo& plain_kernel() const override;
  std::vector<double> parameters() const override;
  std::vector<double> plugin_coefficients(std::size_t a, std::size_t b) const override;

  bool follows_rule() const { return pairs.entries.empty(); }
  // For kernels, which take high powers of sigma.
  std::pair<long double, long double> epsilon_and_sigma(std::size_t a, std::size_t b) const;

  // Applies the three options below. Throws InputError.
  void apply_options(const SystemSelection& selection);
  void note_parameters(const SystemSelection& selection, const std::string& default_source,
                       System& system) const;

  std::vector<double> epsilon;
  std::vector<double> sigma;
  Mixing mixing;
  ByPair<Values> pairs;  // Empty unless a pair departs from the rule, or has a cutoff of its own.
};

namespace lj {

inline constexpr PotentialOption epsilon_option{"--epsilon", "A,B", PotentialOption::Takes::numbers,
                                                "Lennard-Jones well depths, by atom type"};
inline constexpr PotentialOption sigma_option{"--sigma", "A,B", PotentialOption::Takes::numbers,
                                              "Lennard-Jones diameters, by atom type"};
inline constexpr PotentialOption mixing_option{"--mixing", "RULE", PotentialOption::Takes::word,
                                               "geometric or lorentz-berthelot"};

std::span<const Case> cases();

void warn_of_reduced_parameters(const SystemSelection& selection, const System& system);
// Whether the input has coefficients that start with epsilon and sigma.
bool has_stated_coefficients(const SystemSelection& selection);
// Whether they are those of a style with CHARMM's switch.
bool is_charmm(const SystemSelection& selection);
// The input's coefficients and the options, with LAMMPS' mixing. Leaves the longest cutoff as the
// system's. Throws InputError.
void apply_coefficients(const SystemSelection& selection, std::optional<double> usual_cutoff,
                        LennardJones& potential, System& system);

}  // namespace lj
}  // namespace forcebench
