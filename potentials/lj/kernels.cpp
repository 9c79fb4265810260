#include "kernels/cluster/family.hpp"
#include "kernels/verlet/family.hpp"
#include "potentials/lj/parameters.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, lj_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(verlet::VariantTable, lj_rows)

namespace forcebench::lj {

void add_kernels(std::vector<KernelInfo>& kernels) {
  cluster::add_kernels({"lj", set_up_tiles}, FORCEBENCH_ISA_TABLES(lj_tiles), kernels);
  verlet::add_kernels("lj", tabulate, FORCEBENCH_ISA_TABLES(lj_rows), kernels);
}

}  // namespace forcebench::lj
