#pragma once

#include <random>

#include "potentials/catalogue.hpp"
#include "potentials/lj/lj.hpp"

namespace forcebench {

inline System system_of(const Box& box, const std::vector<Vec3>& positions) {
  System system;
  system.potential = LennardJones();
  system.box = box;
  for (const Vec3& position : positions) {
    system.atoms.position.push_back(position);
    system.atoms.velocity.emplace_back();
    system.atoms.type.push_back(0);
    system.atoms.id.push_back(static_cast<std::int64_t>(system.atoms.size()));
  }
  return system;
}

inline System dimer(double distance) {
  return system_of(Box::orthogonal({1, 1, 1}, false), {{0, 0, 0}, {distance, 0, 0}});
}

inline System lattice(int cells) { return find_case("lj-fcc").build({cells, cells, cells}); }

inline System shaken_lattice(int cells) {
  System system = lattice(cells);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> step(-0.1, 0.1);
  for (Vec3& position : system.atoms.position) {
    position += {step(random), step(random), step(random)};
  }
  return system;
}

// Sheared, then turned and mirrored so that no edge lies along an axis.
inline System skewed(System system) {
  const auto map = [](const Vec3& v) {
    const Vec3 s{v.x + 0.2 * v.y - 0.1 * v.z, v.y + 0.15 * v.z, v.z};
    return (1.0 / 3) *
           Vec3{s.x - 2 * s.y - 2 * s.z, s.y - 2 * s.x - 2 * s.z, s.z - 2 * s.x - 2 * s.y};
  };
  const Vec3 origin{-3, 5, 1};
  for (Vec3& edge : system.box.edges) edge = map(edge);
  for (Vec3& position : system.atoms.position) position = map(position) + origin;
  system.box.origin = origin;
  return system;
}

}  // namespace forcebench
