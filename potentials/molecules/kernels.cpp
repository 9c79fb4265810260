#include <cmath>

#include "kernels/cluster/family.hpp"
#include "potentials/lj/parameters.hpp"
#include "potentials/molecules/constants.hpp"
#include "potentials/molecules/molecules.hpp"
#include "potentials/water/parameters.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, mol_ewald_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, mol_rf_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, mol_lj_tiles)

namespace forcebench::molecules {
namespace {

// A pair's values are its weighted product of charges, its weighted 4 epsilon, and its two types.
class WeightedTerms final : public cluster::WeightedPhysics {
 public:
  void follow(const Molecules& potential) {
    weights_ = potential.weights;
    electric_constant_ = potential.is_charged() ? potential.electric_constant : 0;
    coulomb_cutoff_ = potential.coulomb_cutoff;
    switch_from_ = potential.switch_from.value_or(potential.lj_cutoff);
    types_ = potential.lj.sigma.size();
    pairs_.clear();
    for (std::size_t k = 0; k < types_ * types_; ++k) {
      const auto a = static_cast<std::int32_t>(k / types_),
                 b = static_cast<std::int32_t>(k % types_);
      const auto [epsilon, sigma] = potential.lj.epsilon_and_sigma(a, b);
      const double cutoff = std::min(potential.lj_cutoff, potential.lj.own_cutoff(a, b));
      const auto end6 = static_cast<double>(std::pow(sigma / cutoff, 6));
      pairs_.push_back({static_cast<double>(4 * epsilon), static_cast<double>(sigma * sigma),
                        cutoff * cutoff, potential.lj.shifted ? end6 * (end6 - 1) : 0});
    }
  }

  Values values_of(const Atoms& atoms, const cluster::Exclusions::BondedPair& pair) const override {
    const auto [lj, coulomb] = weights_[pair.bonds_apart - 1];
    if (lj == 0 && coulomb * electric_constant_ == 0) return {};
    const std::size_t types = atoms.type[pair.i] * types_ + atoms.type[pair.j];
    const double charges = atoms.charge.empty() ? 0 : atoms.charge[pair.i] * atoms.charge[pair.j];
    return {coulomb * electric_constant_ * charges, lj * pairs_[types].four_epsilon,
            static_cast<double>(types)};
  }

  Terms terms(const Values& values, double r2) const override {
    const Pair& pair = pairs_[static_cast<std::size_t>(values[2])];
    const double inverse_r2 = 1 / r2;
    double virial = 0, energy = 0;
    if (r2 < pair.cutoff_squared) {
      const double s2 = pair.sigma_squared * inverse_r2, s6 = s2 * s2 * s2;
      energy = values[1] * (s6 * (s6 - 1) - pair.shift);
      virial = values[1] * s6 * (12 * s6 - 6);
      if (r2 > switch_from_ * switch_from_) {
        const double width = pair.cutoff_squared - switch_from_ * switch_from_;
        const double u = (pair.cutoff_squared - r2) / width, share = u * u * (3 - 2 * u);
        virial = virial * share + 12 * u * (1 - u) * energy * r2 / width;
        energy *= share;
      }
    }
    const bool reaches = r2 < coulomb_cutoff_ * coulomb_cutoff_;
    const double coulomb = reaches ? values[0] * std::sqrt(inverse_r2) : 0;
    return {(virial + coulomb) * inverse_r2, energy + coulomb};
  }

 private:
  struct Pair {
    double four_epsilon, sigma_squared, cutoff_squared, shift;
  };

  decltype(Molecules::weights) weights_{};
  double electric_constant_ = 0, coulomb_cutoff_ = 0, switch_from_ = 0;
  std::size_t types_ = 0;
  std::vector<Pair> pairs_;
};

struct Kept {
  MolecularConstants charged;
  LjConstants uncharged;
  WeightedTerms weighted;
};

MolecularConstants constants_of(const Molecules& potential) {
  const double rc = potential.coulomb_cutoff, end2 = potential.lj_cutoff * potential.lj_cutoff;
  MolecularConstants constants{
      .coulomb = {.field = 1 / (rc * rc * rc),
                  .field_offset = 1.5 / rc,
                  .beta = potential.ewald_beta},
      .coulomb_cutoff_squared = rc * rc,
      .lj_cutoff_squared = end2,
      .w6_at_cutoff = potential.lj.shifted ? 64 / (end2 * end2 * end2) : 0};
  if (const std::optional<double> from = potential.switch_from) {
    constants.switch_slope = 1 / (end2 - *from * *from);
    constants.switch_intercept = end2 * constants.switch_slope;
  }
  return constants;
}

cluster::TileSetup with_charges(const System& system, MolecularConstants& constants) {
  const auto& potential = system.potential.as<Molecules>();
  const bool is_ewald = potential.electrostatics == Molecules::Electrostatics::ewald;
  if (is_ewald) require_fitted_beta(potential.ewald_beta, potential.coulomb_cutoff);
  constants = constants_of(potential);
  Ends ends = potential.switch_from ? Ends::switched_together : Ends::together;
  if (potential.inner_edge()) ends = Ends::anyhow;
  cluster::TileSetup setup{.model = static_cast<int>(ends),
                           .cutoff_squared = system.cutoff * system.cutoff,
                           .constants = &constants,
                           .charge_scale = std::sqrt(potential.electric_constant / 8),
                           .unused_position = cluster::out_of_range};
  for (std::size_t a = 0; a < system.type_count(); ++a) {
    auto& by_type = setup.arrays.emplace_back();
    std::uint8_t& has_lj = setup.type_has_lj.emplace_back();
    for (std::size_t b = 0; b < system.type_count(); ++b) {
      const auto [epsilon, sigma] = potential.lj.epsilon_and_sigma(a, b);
      const long double s6 = std::pow(sigma, 6) / 32, c6 = 3 * epsilon * s6;
      by_type.push_back({0, static_cast<double>(c6), static_cast<double>(c6 * s6)});
      if (c6 != 0) has_lj = 1;
    }
  }
  const double per_squared_charge =
      is_ewald ? 0 : -potential.electric_constant * constants.coulomb.field_offset / 2;
  for (const double charge : system.atoms.charge)
    setup.self_energy += per_squared_charge * charge * charge;
  return setup;
}

cluster::TileSetup set_up_tiles(const System& system, const cluster::CompiledVariant& /*row*/,
                                cluster::TileStore& store) {
  const auto& potential = system.potential.as<Molecules>();
  Kept& kept = store.get<Kept>();
  cluster::TileSetup setup = potential.is_charged()
                                 ? with_charges(system, kept.charged)
                                 : lj::tiles_by_pair(potential.lj, system.cutoff, kept.uncharged);
  if (potential.needs().weighted_pairs) {
    kept.weighted.follow(potential);
    setup.weighted = &kept.weighted;
  }
  return setup;
}

}  // namespace

void add_kernels(std::vector<KernelInfo>& kernels) {
  constexpr std::array roles{"plain", "switched", "two-cutoffs"};
  cluster::add_kernels({"mol-ewald", set_up_tiles, roles, ewald_f32_fit_error},
                       FORCEBENCH_ISA_TABLES(mol_ewald_tiles), kernels);
  cluster::add_kernels({"mol-rf", set_up_tiles, roles}, FORCEBENCH_ISA_TABLES(mol_rf_tiles),
                       kernels);
  cluster::add_kernels({"mol-lj", set_up_tiles, roles}, FORCEBENCH_ISA_TABLES(mol_lj_tiles),
                       kernels);
}

}  // namespace forcebench::molecules
