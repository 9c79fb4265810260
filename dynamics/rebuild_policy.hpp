#pragma once

#include <span>
#include <vector>

#include "systems/vec3.hpp"

namespace forcebench {

// Decides when the pair list is searched again.
class RebuildPolicy {
 public:
  // `every` 0: as soon as a pair could be missed, which is when the two largest displacements since
  // the search sum past the skin.
  RebuildPolicy(long every, double skin) : every_(every), skin_(skin) {}

  void list_built(std::span<const Vec3> positions);
  // A step is begin_step(), then moved() for each atom once, in any runs, then due().
  void begin_step();
  void moved(std::size_t first_atom, std::span<const Vec3> positions);
  bool due() const;

 private:
  long every_;
  double skin_;
  long list_age_ = 0;
  std::vector<Vec3> at_search_;
  double largest_squared_ = 0;
  double second_squared_ = 0;
};

}  // namespace forcebench
