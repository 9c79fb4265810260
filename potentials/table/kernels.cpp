#include "kernels/cluster/family.hpp"
#include "kernels/verlet/family.hpp"
#include "potentials/table/table.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, table_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(verlet::VariantTable, table_rows)

namespace forcebench::table {
namespace {

PairTable tabulate(const System& system) {
  const auto& potential = system.potential.as<Tabulated>();
  PairTable table = PairTable::of(potential, system.cutoff, [](const Tabulated::Values& pair) {
    const Grid& grid = *pair.grid;
    return std::array{1 / grid.step, 1 - grid.first / grid.step,
                      static_cast<double>(pair.first_value)};
  });
  table.force_rows = potential.force_rows;
  table.energy_rows = potential.energy_rows;
  return table;
}

}  // namespace

void add_kernels(std::vector<KernelInfo>& kernels) {
  cluster::add_kernels({"table", cluster::set_up_formula<tabulate>},
                       FORCEBENCH_ISA_TABLES(table_tiles), kernels);
  verlet::add_kernels("table", tabulate, FORCEBENCH_ISA_TABLES(table_rows), kernels);
}

}  // namespace forcebench::table
