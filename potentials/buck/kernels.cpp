#include "kernels/cluster/family.hpp"
#include "kernels/verlet/family.hpp"
#include "potentials/buck/buck.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, buck_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(verlet::VariantTable, buck_rows)

namespace forcebench::buck {
namespace {

PairTable tabulate(const System& system) {
  return PairTable::of(system.potential.as<Buckingham>(), system.cutoff,
                       [](const Buckingham::Values& pair) {
                         return std::array{-1 / pair.rho, pair.A, pair.C};
                       });
}

}  // namespace

void add_kernels(std::vector<KernelInfo>& kernels) {
  cluster::add_kernels({"buck", cluster::set_up_formula<tabulate>},
                       FORCEBENCH_ISA_TABLES(buck_tiles), kernels);
  verlet::add_kernels("buck", tabulate, FORCEBENCH_ISA_TABLES(buck_rows), kernels);
}

}  // namespace forcebench::buck
