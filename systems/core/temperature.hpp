#pragma once

#include "systems/core/system.hpp"

namespace forcebench {

// The sum of m v^2 over a run of this rank's atoms.
double sum_of_mv2(const System& system, std::size_t begin, std::size_t end);

// Of a shared system, all of these take the whole, and all ranks call them together.

double kinetic_energy(const System& system);
// The same, given the sum of m v^2 over this rank's atoms.
double kinetic_energy(const System& system, double mv2);
// 3N - 3, or 2N - 2 in a plane, less three constraints for each molecule.
double degrees_of_freedom(const System& system);
// 0 for a system with no degrees of freedom.
double temperature_of(const System& system);
double temperature_of(const System& system, double kinetic);

// Scales the velocities, unless they are all zero.
void scale_to_temperature(System& system, double temperature);
void remove_momentum(System& system);
// Maxwell's distribution with no total momentum, scaled to the temperature. Takes no notice of
// constraints.
void draw_velocities(System& system, double temperature);

}  // namespace forcebench
