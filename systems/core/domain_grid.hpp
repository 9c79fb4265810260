#pragma once

#include <array>

#include "systems/core/box.hpp"

namespace forcebench {

// A box cut into equal domains, one for each rank, with the least surface between them. Along an
// open edge, the outer domains have no outer end.
class DomainGrid {
 public:
  using Cell = std::array<int, 3>;

  DomainGrid(const Box& box, int ranks);

  const Cell& counts() const { return counts_; }
  int rank_of(const Cell& cell) const {
    return (cell[0] * counts_[1] + cell[1]) * counts_[2] + cell[2];
  }
  // For a position that is wrapped into the box.
  Cell cell_of(const Vec3& position) const;
  int owner_of(const Vec3& position) const { return rank_of(cell_of(position)); }

  // The first and the last cell within `radius` of a position. Along a periodic edge the numbers
  // go on into the box's images.
  std::array<Cell, 2> cells_near(const Vec3& position, double radius) const;

 private:
  int cell_along(int edge, const Vec3& position, double offset, bool inside) const;

  Box box_;
  Cell counts_{1, 1, 1};
  std::array<Vec3, 3> cells_per_length_;
  Vec3 cells_per_thickness_;
};

}  // namespace forcebench
