#pragma once

#include <algorithm>
#include <limits>

#include "kernels/reference/neighbours.hpp"
#include "kernels/reference/reference.hpp"

namespace forcebench {

// What a sum over pairs and a sum over sites both search with, and add to.
struct ReferenceSums {
  struct Atom {
    ExtendedVec3 force{};
    double stiffness_squared = 0;
    double nearest = std::numeric_limits<double>::infinity();
  };

  explicit ReferenceSums(const System& system);

  // The reference, with the totals and the own atoms' figures filled in.
  Reference finish() &&;

  const std::size_t own_count;
  const double edge_window;  // The search reaches this far past the cutoff.
  const NeighbourGrid grid;
  std::vector<Atom> atoms;
  long double energy = 0;
  long double virial = 0;
  Reference reference;
};

}  // namespace forcebench
