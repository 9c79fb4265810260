#include "kernels/cluster/family.hpp"
#include "potentials/water/parameters.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, rf_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, ewald_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, ewald_table_tiles)

namespace forcebench::water {
namespace {

struct Kept {
  ChargedConstants constants;
  RoundedValues force_table, energy_table;
};

cluster::TileSetup set_up_tiles(const System& system, const cluster::CompiledVariant& row,
                                cluster::TileStore& store) {
  ChargedParameters pair = ChargedParameters::of(system);
  auto& [constants, force_table, energy_table] = store.get<Kept>();
  const bool same_tables = pair.constants.coulomb.beta == constants.coulomb.beta &&
                           pair.constants.cutoff_squared == constants.cutoff_squared;
  constants = pair.constants;
  if (system.potential.as<Water>().coulomb == Coulomb::ewald_table && !same_tables) {
    const EwaldTables tables = EwaldTables::of(constants);
    force_table.assign(tables.force, row.precision);
    energy_table.assign(tables.energy, row.precision);
  }
  constants.coulomb.force_table = force_table.data();
  constants.coulomb.energy_table = energy_table.data();
  return {.model = pair.mixing == Mixing::geometric ? 0 : 1,
          .cutoff_squared = constants.cutoff_squared,
          .constants = &constants,
          .arrays = row.variant.mixes_by_rule ? decltype(pair.by_pair){pair.by_type} : pair.by_pair,
          .type_has_lj = pair.type_has_lj,
          .self_energy = pair.self_energy,
          .unused_position = cluster::out_of_range,
          .table_bytes = force_table.bytes()};
}

}  // namespace

void add_kernels(std::vector<KernelInfo>& kernels) {
  constexpr std::array roles{"geometric", "lorentz-berthelot", ""};
  cluster::add_kernels({"rf", set_up_tiles, roles}, FORCEBENCH_ISA_TABLES(rf_tiles), kernels);
  cluster::add_kernels({"ewald", set_up_tiles, roles, ewald_f32_fit_error},
                       FORCEBENCH_ISA_TABLES(ewald_tiles), kernels);
  cluster::add_kernels({"ewald-table", set_up_tiles, roles, ewald_table_error, ewald_table_error},
                       FORCEBENCH_ISA_TABLES(ewald_table_tiles), kernels);
}

}  // namespace forcebench::water
