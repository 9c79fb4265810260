#pragma once

// Small Tersoff and EAM systems that each try one thing a kernel can get wrong.

#include <cmath>

#include "potentials/catalogue.hpp"
#include "potentials/eam/eam.hpp"
#include "potentials/tersoff/tersoff.hpp"
#include "tests/kernels/hard_systems.hpp"

namespace forcebench {

// A case's lattice, scaled, with each coordinate moved by up to `shake`.
inline System crystal(const char* name, int cells, double shake, double scale = 1) {
  System system = find_case(name).build({cells, cells, cells});
  std::mt19937 random(3);
  std::uniform_real_distribution<double> step(-shake, shake);
  for (Vec3& position : system.atoms.position)
    position = scale * position + Vec3{step(random), step(random), step(random)};
  for (Vec3& edge : system.box.edges) edge = scale * edge;
  return system;
}

// Three elements on four types, in which every entry differs from every other.
inline System irregular_tersoff() {
  System system = crystal("si", 2, 0.3, 0.9);
  auto& tersoff = system.potential.as<Tersoff>();
  const Tersoff::Entry silicon = tersoff.entries[0];
  tersoff.element_of_type = {2, 0, 1, 0};
  tersoff.element_count = 3;
  tersoff.entries.clear();
  for (int k = 0; k < 27; ++k) {
    Tersoff::Entry& entry = tersoff.entries.emplace_back(silicon);
    const double x = (k * 7 % 27) / 27.0;
    entry.m = k % 2 == 0 ? 1 : 3;
    entry.lambda3 *= 1 - 1.5 * x;
    entry.h = -0.6 * x;
    entry.n = 0.6 + 20 * x * x;
    entry.R -= 0.4 * x;
    entry.D -= 0.1 * x;
    for (double* field : {&entry.gamma, &entry.c, &entry.d, &entry.beta, &entry.A, &entry.B})
      *field *= 1 + 0.2 * x;
  }
  // Files switch a triplet off with zeros.
  tersoff.entries[1] = {.m = 1,
                        .gamma = 0,
                        .lambda3 = 0,
                        .c = 0,
                        .d = 0,
                        .h = 0,
                        .n = 0,
                        .beta = 0,
                        .lambda2 = 0,
                        .B = 0,
                        .R = 0,
                        .D = 0,
                        .lambda1 = 0,
                        .A = 0};
  system.mass.assign(4, 28);
  for (std::size_t atom = 0; atom < system.atoms.size(); ++atom)
    system.atoms.type[atom] = atom * 7 % 11 % 4;
  return system;
}

// Two elements, of which each gives the other a density of its own, as in Finnis-Sinclair files.
inline System alloy_of(System system) {
  auto& eam = system.potential.as<Eam>();
  const auto scaled = [](const Eam::Values& values, std::initializer_list<double> factors) {
    std::vector<Eam::Values> tables;
    for (const double factor : factors) {
      for (double& value : tables.emplace_back(values)) value *= factor;
    }
    return tables;
  };
  eam.element_of_type = {1, 0, 1};
  eam.embedding = scaled(eam.embedding[0], {1, 1.3});
  eam.density = scaled(eam.density[0], {1, 0.7, 1.2, 0.9});
  eam.pair_times_r = scaled(eam.pair_times_r[0], {1, 1.1, 1.1, 0.8});
  system.mass.assign(3, 60);
  for (std::size_t atom = 0; atom < system.atoms.size(); ++atom)
    system.atoms.type[atom] = atom * 7 % 11 % 3;
  return system;
}

inline System alloy() { return alloy_of(crystal("cu", 3, 0.2)); }

inline System cluster_of(System system, std::size_t count) {
  system.box.periodic = {};
  std::vector<std::uint32_t> first(count);
  for (std::uint32_t k = 0; k < count; ++k) first[k] = k;
  system.atoms.permute(first);
  return system;
}

inline std::vector<NamedSystem> many_body_systems() {
  std::vector<NamedSystem> systems{
      {"silicon_lattice", [] { return crystal("si", 2, 0); }},
      {"hot_silicon", [] { return skewed(crystal("si", 2, 0.35)); }},
      // Some 16 and 28 neighbours: past the stored derivatives and the stored angles.
      {"dense_silicon", [] { return crystal("si", 2, 0.2, 0.75); }},
      {"crushed_silicon", [] { return crystal("si", 1, 0.1, 0.66); }},
      {"silicon_bonds_at_the_cutoff", [] { return crystal("si", 2, 0.1, 1.35); }},
      {"silicon_carbide", [] { return crystal("sic", 2, 0.25); }},
      {"stretched_silicon_carbide", [] { return crystal("sic", 2, 0.15, 1.3); }},
      {"irregular_tersoff", irregular_tersoff},
      {"copper_lattice", [] { return crystal("cu", 2, 0); }},
      {"hot_copper", [] { return skewed(crystal("cu", 3, 0.3)); }},
      {"copper_box_below_the_cutoff", [] { return crystal("cu", 1, 0.2); }},
      {"copper_past_its_embedding_table", [] { return crystal("cu", 2, 0.05, 0.66); }},
      {"copper_shell_on_the_cutoff",
       [] {
         System system = crystal("cu", 2, 0);
         system.cutoff = 3.615;
         return system;
       }},
      // Most rows, and whole batches of them, keep no pair, and many list none.
      {"copper_vapour", [] { return crystal("cu", 3, 0.5, 2.55); }},
      {"alloy", alloy},
      {"crushed_alloy", [] { return alloy_of(crystal("cu", 2, 0.1, 0.7)); }},
  };
  for (const char* name : {"si", "cu"}) {
    for (const std::size_t count : {0, 1, 2, 3, 9, 17}) {
      systems.push_back(
          {name + std::to_string(count), [=] { return cluster_of(crystal(name, 2, 0.2), count); }});
    }
  }
  return systems;
}

}  // namespace forcebench
