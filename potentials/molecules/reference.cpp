#include <cmath>

#include "potentials/molecules/molecules.hpp"
#include "potentials/water/water.hpp"

namespace forcebench {
namespace {

void add_times(long double factor, const PairTerms& terms, PairTerms& sum) {
  sum.energy += factor * terms.energy;
  sum.force += factor * terms.force;
  sum.energy_slope += static_cast<double>(std::abs(factor)) * terms.energy_slope;
  sum.force_slope += static_cast<double>(std::abs(factor)) * terms.force_slope;
}

// Brooks et al., J. Comput. Chem. 4, 187 (1983).
PairTerms switched(const PairTerms& plain, long double r, long double from, long double to) {
  if (r <= from) return plain;
  const long double width = to * to - from * from, left = to * to - r * r;
  const long double cube = width * width * width;
  const long double share = left * left * (to * to + 2 * r * r - 3 * from * from) / cube;
  const long double slope = -12 * r * left * (r * r - from * from) / cube;
  // Bounds on the switch's first two derivatives.
  const auto first = static_cast<double>(3 * r / width);
  const auto second = static_cast<double>(3 / width + 24 * r * r / (width * width));
  const auto energy = static_cast<double>(std::abs(plain.energy));
  return {.energy = plain.energy * share,
          .force = plain.force * share - plain.energy * slope,
          .energy_slope = plain.energy_slope + energy * first,
          .force_slope = plain.force_slope + 2 * plain.energy_slope * first + energy * second};
}

}  // namespace

PairTerms Molecules::terms(const AtomPair& pair) const {
  const Weights weight = pair.excluded ? weights[pair.bonds_apart - 1] : Weights{1, 1};
  const auto reaches = [&](double cutoff) { return cutoff != inner_edge() || pair.r < cutoff; };
  PairTerms sum;
  if (reaches(lj_cutoff)) {
    const PairTerms plain = lj.whole_terms({pair.a, pair.b, pair.r, lj_cutoff});
    add_times(weight.lj, switch_from ? switched(plain, pair.r, *switch_from, lj_cutoff) : plain,
              sum);
  }
  if (is_charged() && reaches(coulomb_cutoff)) {
    add_times(electric_constant * pair.charge_product,
              electrostatics == Electrostatics::ewald
                  ? ewald_terms(pair.r, weight.coulomb, ewald_beta)
                  : reaction_field_terms(pair.r, coulomb_cutoff, weight.coulomb),
              sum);
  }
  return sum;
}

long double Molecules::self_energy(const Atoms& atoms, std::size_t atom, double /*cutoff*/) const {
  if (electrostatics != Electrostatics::reaction_field) return 0;
  return -3 / (4.0L * coulomb_cutoff) * electric_constant * atoms.charge[atom] * atoms.charge[atom];
}

}  // namespace forcebench
