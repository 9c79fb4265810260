#pragma once

// A Lennard-Jones system in the forms that the loops take.

#include "kernels/cluster/physics.hpp"

namespace forcebench::lj {

// The scale and the offset of each pair of types.
PairTable tabulate(const System& system);

cluster::TileSetup set_up_tiles(const System& system, const cluster::CompiledVariant& row,
                                cluster::TileStore& store);

}  // namespace forcebench::lj
