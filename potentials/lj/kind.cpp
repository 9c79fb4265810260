#include <fmt/format.h>

#include <array>
#include <cmath>

#include "potentials/lj/lj.hpp"

namespace forcebench {

std::pair<long double, long double> LennardJones::epsilon_and_sigma(std::size_t a,
                                                                    std::size_t b) const {
  if (!follows_rule()) return {pairs(a, b).values.epsilon, pairs(a, b).values.sigma};
  if (a == b) return {epsilon[a], sigma[a]};
  const long double first = sigma[a];
  return {std::sqrt(static_cast<long double>(epsilon[a]) * epsilon[b]),
          mixing == Mixing::geometric ? std::sqrt(first * sigma[b]) : (first + sigma[b]) / 2};
}

// There the energy is 1,750 times epsilon.
double LennardJones::core(std::int32_t a, std::int32_t b) const {
  const auto [depth, diameter] = epsilon_and_sigma(a, b);
  return depth > 0 ? 0.6 * static_cast<double>(diameter) : 0;
}

std::vector<double> LennardJones::parameters() const {
  std::vector<double> all = epsilon;
  all.insert(all.end(), sigma.begin(), sigma.end());
  all.push_back(static_cast<int>(mixing));
  for (const auto& pair : pairs.entries)
    all.insert(all.end(), {pair.values.epsilon, pair.values.sigma, pair.cutoff});
  return all;
}

namespace lj {
namespace {

void set_defaults(System& system) {
  const std::vector<double> ones(system.type_count(), 1.0);
  system.potential = LennardJones(ones, ones);
}

void apply_options(const SystemSelection& selection, System& system) {
  apply_coefficients(selection, std::nullopt, system.potential.as<LennardJones>(), system);
  warn_of_reduced_parameters(selection, system);
}

}  // namespace

void warn_of_reduced_parameters(const SystemSelection& selection, const System& system) {
  if (selection.file == nullptr || has_stated_coefficients(selection) ||
      selection.has(sigma_option.flag) || selection.has(pair_coeff_option.flag))
    return;
  const double angstroms = selection.file->angstroms;
  if (system.units.is_reduced() && angstroms == 0) return;
  const std::string_view unit = angstroms == 10 ? "nm" : "Angstrom";
  warn(fmt::format(
      "{} has lengths in {}, not in reduced units, but no parameters, so epsilon and sigma are 1; "
      "give --sigma, --epsilon and --cutoff, a --potential-file, or a --topology",
      selection.input, unit));
}

PotentialKind kind() {
  static constexpr std::array options{epsilon_option, sigma_option, mixing_option,
                                      pair_coeff_option, shift_option};
  return {.name = "lj",
          .cases = cases(),
          .options = options,
          .pair_styles = "lj/cut",
          .takes_coefficients = has_stated_coefficients,
          .in_quick_suite = true,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace lj
}  // namespace forcebench
