#include <cmath>

#include "potentials/eam/file.hpp"
#include "systems/setup/elements.hpp"

namespace forcebench::eam {
namespace {

// Zhou, Johnson and Wadley, Phys. Rev. B 69, 144113 (2004), with their parameters for copper.
namespace zhou {

double decay(double r, double height, double rate, double onset) {
  const double x = r / 2.556162;
  return height * std::exp(-rate * (x - 1)) / (1 + std::pow(x - onset, 20));
}

double density(double r) { return decay(r, 1.554485, 4.334731, 0.756515); }

double pair_times_r(double r) {
  return r * (decay(r, 0.396620, 8.127620, 0.308782) - decay(r, 0.548085, 4.334731, 0.756515));
}

double embedding(double rho) {
  constexpr double equilibrium = 21.175871;
  if (rho < 0.85 * equilibrium) {
    const double x = rho / (0.85 * equilibrium) - 1;
    return -2.170269 + x * (-0.263788 + x * (1.088878 - x * 0.817603));
  }
  if (rho < 1.15 * equilibrium) {
    const double x = rho / equilibrium - 1;
    return -2.19 + x * x * (0.561830 - x * 2.100595);
  }
  const double power = std::pow(rho / 21.175395, 0.310490);
  return -2.186568 * (1 - std::log(power)) * power;
}

}  // namespace zhou

Eam::Values tabulated(double (*function)(double), double spacing, int count) {
  Eam::Values values(count);
  for (int k = 0; k < count; ++k) values[k] = function(k * spacing);
  return values;
}

}  // namespace

EamFile copper_parameters() {
  // Between the fourth and the fifth shell of neighbours, where phi has fallen to 5e-6 eV.
  constexpr double cutoff = 5.5;
  constexpr int count = 501;
  EamFile file{
      .elements = {"Cu"}, .mass = {atomic_weight("Cu").value_or(0)}, .cutoff = cutoff, .eam = {}};
  EamTables& eam = file.eam;
  eam.density_spacing = 0.2;
  eam.distance_spacing = cutoff / (count - 1);
  eam.embedding = {tabulated(zhou::embedding, eam.density_spacing, count)};
  eam.density = {tabulated(zhou::density, eam.distance_spacing, count)};
  eam.pair_times_r = {tabulated(zhou::pair_times_r, eam.distance_spacing, count)};
  return file;
}

}  // namespace forcebench::eam
