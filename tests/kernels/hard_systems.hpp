#pragma once

// Small Lennard-Jones systems that each try one thing a list or a kernel can get wrong.

#include <functional>
#include <string>

#include "potentials/lj/lj.hpp"
#include "tests/kernels/reference/samples.hpp"

namespace forcebench {

inline System with_types(System system, Mixing mixing) {
  system.potential = LennardJones({1, 0.5, 1.3, 0}, {1, 0.88, 1.05, 0.7}, mixing);
  system.mass.assign(4, 1);
  for (std::size_t atom = 0; atom < system.atoms.size(); ++atom)
    system.atoms.type[atom] = atom * 7 % 11 % 4;
  return system;
}

inline System with_box(System system, const Vec3& lengths, std::array<bool, 3> periodic) {
  system.box = Box::orthogonal(lengths, true);
  system.box.periodic = periodic;
  return system;
}

inline System first_atoms(const System& system, std::size_t count) {
  const auto& positions = system.atoms.position;
  return system_of(system.box, {positions.begin(), positions.begin() + count});
}

// Split over the corners of a box of 20,000 times its volume, with a few atoms of vapour.
inline System droplet() {
  std::vector<Vec3> positions{{50, 60, 70}, {1, 1, 90}, {1, 1.5, 91}};
  for (const Vec3& position : shaken_lattice(4).atoms.position)
    positions.push_back(position - Vec3{3, 3, 3});
  System system = system_of(Box::orthogonal({200, 150, 180}, true), positions);
  system.box.wrap(system.atoms.position);
  return system;
}

struct NamedSystem {
  std::string name;
  std::function<System()> make;
};

inline std::vector<NamedSystem> hard_systems() {
  const auto changed = [](auto change) {
    return [change] {
      System system = shaken_lattice(4);
      change(system);
      return system;
    };
  };
  const double side = lattice(4).box.edges[0].x;
  std::vector<NamedSystem> systems{
      {"liquid", [] { return shaken_lattice(5); }},
      {"lattice", [] { return lattice(3); }},
      {"geometric", [] { return with_types(shaken_lattice(4), Mixing::geometric); }},
      {"lorentz_berthelot",
       [] { return with_types(shaken_lattice(4), Mixing::lorentz_berthelot); }},
      {"triclinic", [] { return skewed(shaken_lattice(4)); }},
      {"open",
       [=] {
         return with_box(shaken_lattice(4), {side, side, side}, {false, false, false});
       }},
      {"slab",
       [=] {
         return with_box(shaken_lattice(4), {side, side, side}, {true, false, true});
       }},
      {"box_below_the_cutoff", [] { return shaken_lattice(1); }},
      {"triclinic_box_below_the_cutoff", [] { return skewed(shaken_lattice(1)); }},
      {"one_atom_and_its_images",
       [] {
         return system_of(Box::orthogonal({1.1, 1.2, 1.3}, true), {{0.5, 0.5, 0.5}});
       }},
      {"droplet", droplet},
      {"no_skin", changed([](System& system) { system.skin = 0; })},
      {"long_cutoff", changed([](System& system) { system.cutoff = 4.1; })},
      {"other_units",
       changed([](System& system) { system.potential = LennardJones({120}, {0.93}); })},
      {"no_interaction",
       changed([](System& system) { system.potential = LennardJones({0}, {1}); })},
      {"unwrapped", changed([](System& system) {
         for (std::size_t atom = 0; atom < system.atoms.size(); atom += 5)
           system.atoms.position[atom] += 2 * system.box.edges[atom % 3];
       })},
      {"far_from_the_origin", changed([](System& system) {
         system.box.origin = {1e6, -2e6, 3e6};
         for (Vec3& position : system.atoms.position) position += system.box.origin;
       })},
  };
  // Around every vector width. With the long cutoff each atom has all others as neighbours.
  for (const std::size_t count : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 16, 17, 18, 31, 32}) {
    systems.push_back(
        {"atoms_" + std::to_string(count), [=] {
           System system = with_box(first_atoms(shaken_lattice(2), count), {side, side, side}, {});
           system.cutoff = 6;
           return system;
         }});
  }
  return systems;
}

}  // namespace forcebench
