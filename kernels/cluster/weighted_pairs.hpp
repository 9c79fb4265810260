#pragma once

// Tiles take bonded partners as wholly excluded. A plain loop gives those with a weight their
// share of the force: they are few, so the tiles need no third mask.

#include <array>
#include <vector>

#include "kernels/cluster/exclusions.hpp"

namespace forcebench::cluster {

class WeightedPhysics {
 public:
  using Values = std::array<double, 3>;
  struct Terms {
    double force_over_r, energy;
  };

  virtual ~WeightedPhysics() = default;
  // All 0 for a pair that stays excluded.
  virtual Values values_of(const Atoms& atoms, const Exclusions::BondedPair& pair) const = 0;
  virtual Terms terms(const Values& values, double r2) const = 0;
};

// Those of one part of a list.
class WeightedPairs {
 public:
  void follow(const WeightedPhysics& physics, const Atoms& atoms,
              std::span<const Exclusions::BondedPair> listed) {
    pairs_.clear();
    for (const Exclusions::BondedPair& pair : listed) {
      const WeightedPhysics::Values values = physics.values_of(atoms, pair);
      if (values != WeightedPhysics::Values{})
        pairs_.push_back({pair.i_offset, pair.j_offset, pair.shift_offset, values});
    }
  }

  // An atom's x, y and z are `plane` apart.
  template <class Real, class Accumulator>
  void add(const WeightedPhysics& physics, const Real* positions, const Real* shifts,
           std::size_t plane, Accumulator* forces, Totals& totals) const {
    for (const Pair& pair : pairs_) {
      Vec3 d;
      for (int k = 0; k < 3; ++k) {
        d[k] = static_cast<double>(positions[pair.i_offset + k * plane]) +
               shifts[pair.shift_offset + k] - positions[pair.j_offset + k * plane];
      }
      const auto [force_over_r, energy] = physics.terms(pair.values, dot(d, d));
      for (int k = 0; k < 3; ++k) {
        const auto force = static_cast<Accumulator>(force_over_r * d[k]);
        forces[pair.i_offset + k * plane] += force;
        forces[pair.j_offset + k * plane] -= force;
      }
      totals.energy += energy;
      totals.virial += force_over_r * dot(d, d);
    }
  }

 private:
  struct Pair {
    std::uint32_t i_offset, j_offset, shift_offset;
    WeightedPhysics::Values values;
  };

  std::vector<Pair> pairs_;
};

}  // namespace forcebench::cluster
