#include "kernels/cluster/family.hpp"
#include "kernels/verlet/family.hpp"
#include "potentials/morse/morse.hpp"

FORCEBENCH_DECLARE_ISA_TABLES(cluster::VariantTable, morse_tiles)
FORCEBENCH_DECLARE_ISA_TABLES(verlet::VariantTable, morse_rows)

namespace forcebench::morse {
namespace {

PairTable tabulate(const System& system) {
  return PairTable::of(system.potential.as<Morse>(), system.cutoff, [](const Morse::Values& pair) {
    return std::array{-pair.alpha, pair.alpha * pair.r0, pair.D0};
  });
}

}  // namespace

void add_kernels(std::vector<KernelInfo>& kernels) {
  cluster::add_kernels({"morse", cluster::set_up_formula<tabulate>},
                       FORCEBENCH_ISA_TABLES(morse_tiles), kernels);
  verlet::add_kernels("morse", tabulate, FORCEBENCH_ISA_TABLES(morse_rows), kernels);
}

}  // namespace forcebench::morse
