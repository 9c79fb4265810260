#pragma once

// A Lennard-Jones system in the forms that the loops take.

#include "kernels/cluster/physics.hpp"
#include "potentials/lj/constants.hpp"
#include "potentials/lj/lj.hpp"

namespace forcebench::lj {

// For LennardJonesByPair.
cluster::TileSetup tiles_by_pair(const LennardJones& lj, double cutoff, LjConstants& constants);

// The scale and the offset of each pair of types, and its cutoff if any pair has its own.
PairTable tabulate(const System& system);

cluster::TileSetup set_up_tiles(const System& system, const cluster::CompiledVariant& row,
                                cluster::TileStore& store);

}  // namespace forcebench::lj
