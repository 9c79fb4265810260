#include "systems/setup/crystal.hpp"

#include "systems/core/random.hpp"
#include "systems/setup/lattice.hpp"

namespace forcebench {

System cubic_crystal(const Cells& cells, const Ranks* ranks, double edge,
                     std::vector<std::string> elements, std::initializer_list<std::int32_t> types) {
  const auto [nx, ny, nz] = cells;
  Lattice lattice(cells, edge, 4 * static_cast<int>(types.size()), ranks);
  for (int k = 0; k < 2 * nz; ++k) {
    for (int j = 0; j < 2 * ny; ++j) {
      for (int i = (j + k) % 2; i < 2 * nx; i += 2) {
        Vec3 site{0.5 * i, 0.5 * j, 0.5 * k};
        for (const std::int32_t type : types) {
          lattice.add(edge * site, type);
          site += Vec3{0.25, 0.25, 0.25};
        }
      }
    }
  }
  System system = lattice.finish();
  system.mass.resize(elements.size());
  system.elements = std::move(elements);
  return system;
}

void jitter(System& system, double most) {
  Atoms& atoms = system.atoms;
  for (std::size_t k = 0; k < atoms.size(); ++k) {
    const Vec3 draws = Random(3).skipped(3 * (atoms.id[k] - 1)).uniform_vector();
    atoms.position[k] += 2 * most * (draws - Vec3{0.5, 0.5, 0.5});
  }
}

}  // namespace forcebench
