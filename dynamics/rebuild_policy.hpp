#pragma once

#include <span>
#include <vector>

#include "systems/core/ranks.hpp"
#include "systems/core/vec3.hpp"

namespace forcebench {

// Decides when the pair list is searched again.
class RebuildPolicy {
 public:
  // `every` 0: as soon as a pair could be missed, which is when the two largest displacements since
  // the search sum past the skin.
  RebuildPolicy(long every, double skin, const Ranks* ranks = nullptr)
      : every_(every), skin_(skin), ranks_(ranks) {}

  void list_built(std::span<const Vec3> positions);
  // A step is begin_step(), then moved() for each atom once, in any runs, then due().
  // Each thread gives its own `part`.
  void begin_step();
  void moved(std::size_t first_atom, std::span<const Vec3> positions, std::size_t part = 0);
  bool due() const;

 private:
  // The two largest squared displacements.
  struct alignas(64) Farthest {
    double first = 0;
    double second = 0;

    void take(double squared);
  };

  long every_;
  double skin_;
  const Ranks* ranks_;
  long list_age_ = 0;
  std::vector<Vec3> at_search_;
  std::vector<Farthest> farthest_;  // By part.
};

}  // namespace forcebench
