#include "dynamics/domains/migration.hpp"

#include "dynamics/domains/routes.hpp"
#include "systems/core/domain_grid.hpp"

namespace forcebench {
namespace {

struct Traveller {
  Vec3 position, velocity;
  std::int64_t id;
  std::int32_t type;
};

Traveller traveller_of(const Atoms& atoms, std::size_t k) {
  return {atoms.position[k], atoms.velocity[k], atoms.id[k], atoms.type[k]};
}

void settle_in(Atoms& atoms, const std::vector<Traveller>& arrived) {
  for (const Traveller& atom : arrived) {
    atoms.add(atom.position, atom.velocity, atom.type);
    atoms.id.back() = atom.id;
  }
}

// Calls leave(atom, owner) for each atom of another rank's domain, then drops them.
void drop_strangers(System& system, auto leave) {
  const DomainGrid grid(system.box, system.ranks->count());
  const int own_rank = system.ranks->rank();
  std::vector<std::uint32_t> staying;
  for (std::uint32_t k = 0; k < system.atoms.size(); ++k) {
    const int owner = grid.owner_of(system.atoms.position[k]);
    if (owner == own_rank)
      staying.push_back(k);
    else
      leave(k, owner);
  }
  if (staying.size() < system.atoms.size()) system.atoms.permute(staying);
}

}  // namespace

void keep_own_domain(System& system, const Ranks& ranks) {
  system.whole_atom_count = system.atoms.size();
  system.ranks = &ranks;
  drop_strangers(system, [](std::uint32_t /*atom*/, int /*owner*/) {});
}

void migrate(System& system) {
  std::vector<std::vector<Traveller>> by_rank(system.ranks->count());
  drop_strangers(system, [&](std::uint32_t atom, int owner) {
    by_rank[owner].push_back(traveller_of(system.atoms, atom));
  });
  std::vector<Traveller> leaving, arrived;
  join_by_rank(*system.ranks, by_rank, leaving).forward(leaving, arrived);
  settle_in(system.atoms, arrived);
}

System gather_on_first_rank(const System& system, std::vector<Vec3>* forces) {
  std::vector<std::uint64_t> counts(system.ranks->count());
  counts[0] = system.atoms.size();
  const Routes routes(*system.ranks, counts);
  std::vector<Traveller> leaving(system.atoms.size()), arrived;
  for (std::size_t k = 0; k < leaving.size(); ++k) leaving[k] = traveller_of(system.atoms, k);
  routes.forward(leaving, arrived);
  if (forces != nullptr) {
    std::vector<Vec3> own = std::move(*forces);
    routes.forward(own, *forces);
  }
  System whole = system;
  whole.ranks = nullptr;
  whole.atoms = {};
  settle_in(whole.atoms, arrived);
  return whole;
}

}  // namespace forcebench
