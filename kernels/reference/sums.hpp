#pragma once

#include <algorithm>
#include <functional>
#include <limits>

#include "kernels/host/threads.hpp"
#include "kernels/reference/neighbours.hpp"
#include "kernels/reference/reference.hpp"

namespace forcebench {

// What a sum over pairs and a sum over sites both search with, and add to. Each thread has a share
// of the atoms, and no other writes to those: a term for another's atom is sent to it.
class ReferenceSums {
 public:
  // An atom's sums, or one term of them.
  struct Atom {
    ExtendedVec3 force{};
    double stiffness_squared = 0;
    double nearest = std::numeric_limits<double>::infinity();

    void add(const Atom& term) {
      for (int axis = 0; axis < 3; ++axis) force[axis] += term.force[axis];
      stiffness_squared += term.stiffness_squared;
      nearest = std::min(nearest, term.nearest);
    }
  };

  // What one thread has summed.
  class alignas(64) Part {
   public:
    void add(std::uint32_t atom, const Atom& term) {
      if (atom >= share_.begin && atom < share_.end)
        sums_->atoms_[atom].add(term);
      else
        sent_[sums_->part_of(atom)].emplace_back(atom, term);
    }

    long double energy = 0;
    long double virial = 0;
    Totals totals_stiffness;
    PairTally tally;
    std::vector<Neighbour> neighbours;  // Scratch.

   private:
    friend ReferenceSums;
    ReferenceSums* sums_ = nullptr;
    Share share_{};
    std::vector<std::vector<std::pair<std::uint32_t, Atom>>> sent_;  // By receiving part.
  };

  explicit ReferenceSums(const System& system);

  // Calls add_terms(atom, its thread's part) for every atom, and returns the sum. Only once.
  Reference sum(const std::function<void(std::uint32_t atom, Part& part)>& add_terms);

  const std::size_t own_count;
  const double edge_window;  // The search reaches this far past the cutoff.
  const NeighbourGrid grid;

 private:
  // The inverse of share_of().
  std::size_t part_of(std::size_t atom) const {
    return ((atom + 1) * parts_.size() - 1) / atoms_.size();
  }
  void receive_terms(std::size_t part);
  Reference joined_parts() const;

  std::vector<Atom> atoms_;
  std::vector<Part> parts_;
};

}  // namespace forcebench
