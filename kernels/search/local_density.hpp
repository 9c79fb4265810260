#pragma once

#include "systems/core/box.hpp"

namespace forcebench {

// The density around the average atom, on the scale of `radius`. For a droplet that is far from
// atoms over volume. It is the same with any number of threads.
double local_density(std::span<const Vec3> positions, const Bounds& bounds, double radius);

}  // namespace forcebench
