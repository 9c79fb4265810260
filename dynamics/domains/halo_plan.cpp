#include "dynamics/domains/halo_plan.hpp"

#include "systems/core/domain_grid.hpp"

namespace forcebench {

HaloPlan HaloPlan::of(const System& system, double radius, ListKind kind) {
  const Box& box = system.box;
  const DomainGrid grid(box, system.ranks->count());
  // Far more than rounding can move an atom across a face.
  double margin = radius + norm(box.origin);
  for (const Vec3& edge : box.edges) margin += norm(edge);
  const double reach = radius + 1e-12 * margin;

  std::vector<std::vector<Copy>> by_rank(system.ranks->count());
  const auto give = [&](std::uint32_t atom, DomainGrid::Cell cell) {
    Vec3 shift;
    for (int k = 0; k < 3; ++k) {
      const int count = grid.counts()[k];
      const int inside = (cell[k] % count + count) % count;
      const int images = (inside - cell[k]) / count;
      shift += images * box.edges[k];
      cell[k] = inside;
    }
    by_rank[grid.rank_of(cell)].push_back({atom, shift});
  };
  for (std::uint32_t atom = 0; atom < system.atoms.size(); ++atom) {
    const auto [low, high] = grid.cells_near(system.atoms.position[atom], reach);
    if (low == high) continue;
    const DomainGrid::Cell own = grid.cell_of(system.atoms.position[atom]);
    for (int a = low[0]; a <= high[0]; ++a) {
      for (int b = low[1]; b <= high[1]; ++b) {
        for (int c = low[2]; c <= high[2]; ++c) {
          const DomainGrid::Cell cell{a, b, c};
          if (kind == ListKind::half ? cell < own : cell != own) give(atom, cell);
        }
      }
    }
  }
  HaloPlan plan;
  plan.routes = join_by_rank(*system.ranks, by_rank, plan.copies);
  return plan;
}

System HaloPlan::local_system(const System& system) const {
  struct Copied {
    Vec3 position;
    std::int64_t id;
    std::int32_t type;
  };
  const Atoms& own = system.atoms;
  std::vector<Copied> given(copies.size()), taken;
  for (std::size_t k = 0; k < copies.size(); ++k) {
    const auto& [atom, shift] = copies[k];
    given[k] = {own.position[atom] + shift, own.id[atom], own.type[atom]};
  }
  routes.forward(given, taken);

  System local = system;
  local.ranks = nullptr;
  local.box.periodic = {};
  for (const Copied& atom : taken) {
    local.atoms.add(atom.position, {}, atom.type);
    local.atoms.id.back() = atom.id;
  }
  return local;
}

}  // namespace forcebench
