#include <cmath>

#include "potentials/tersoff/tersoff.hpp"
#include "systems/core/temperature.hpp"
#include "systems/setup/crystal.hpp"

namespace forcebench::tersoff {
namespace {

System with_tersoff(System system, const TripletFile& parameters) {
  set_defaults(system);
  Tersoff::set(Triplets::choose(parameters, system), system);
  draw_velocities(system, 1000);
  return system;
}

// Tersoff, Phys. Rev. B 39, 5566 (1989), with its erratum and its rules for mixing.
TripletFile silicon_carbide_parameters() {
  constexpr std::array<Tersoff::Entry, 2> pure{
      {{3, 1, 0, 100390, 16.217, -0.59825, 0.78734, 1.1e-6, 1.7322, 471.18, 2.85, 0.15, 2.4799,
        1830.8},
       {3, 1, 0, 38049, 4.3484, -0.57058, 0.72751, 1.5724e-7, 2.2119, 346.74, 1.95, 0.15, 3.4879,
        1393.6}}};
  constexpr double heteropolar_bond_order = 0.9776;
  TripletFile file{.source = "the case", .elements = {"Si", "C"}, .entries = {}};
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t k = 0; k < 2; ++k) {
      const Tersoff::Entry& a = pure[i];
      const Tersoff::Entry& b = pure[k];
      Tersoff::Entry entry = a;
      entry.lambda1 = (a.lambda1 + b.lambda1) / 2;
      entry.lambda2 = (a.lambda2 + b.lambda2) / 2;
      entry.A = std::sqrt(a.A * b.A);
      entry.B = std::sqrt(a.B * b.B) * (i == k ? 1 : heteropolar_bond_order);
      const double inner = std::sqrt((a.R - a.D) * (b.R - b.D));
      const double outer = std::sqrt(a.cutoff() * b.cutoff());
      entry.R = (outer + inner) / 2;
      entry.D = (outer - inner) / 2;
      for (std::size_t j = 0; j < 2; ++j) file.entries[{i, j, k}] = TripletFile::Entry::of(entry);
    }
  }
  return file;
}

// Tersoff, Phys. Rev. B 37, 6991 (1988).
System silicon_case(const Cells& cells, const Ranks* ranks) {
  TripletFile parameters{.source = "the case", .elements = {"Si"}, .entries = {}};
  parameters.entries[{0, 0, 0}] = TripletFile::Entry::of(Tersoff::Entry{
      3, 1, 1.3258, 4.8381, 2.0417, 0, 22.956, 0.33675, 1.3258, 95.373, 3.0, 0.2, 3.2394, 3264.7});
  return with_tersoff(cubic_crystal(cells, ranks, 5.431, {"Si"}, {0, 0}), parameters);
}

System silicon_carbide_case(const Cells& cells, const Ranks* ranks) {
  return with_tersoff(cubic_crystal(cells, ranks, 4.32, {"Si", "C"}, {0, 1}),
                      silicon_carbide_parameters());
}

constexpr std::array all_cases{
    Case{.name = "si",
         .description = "Diamond lattice of 32,000 silicon atoms at 1000 K, Tersoff 1988",
         .potential = "tersoff",
         .is_default = true,
         .default_cells = {20, 20, 10},
         .builder = silicon_case},
    Case{.name = "sic",
         .description = "Zinc-blende lattice of 32,000 Si and C atoms at 1000 K, Tersoff 1989",
         .potential = "tersoff",
         .default_cells = {20, 20, 10},
         .builder = silicon_carbide_case},
};

}  // namespace

std::span<const Case> cases() { return all_cases; }

}  // namespace forcebench::tersoff
