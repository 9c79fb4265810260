#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace forcebench {

// The atoms that a force loop reads through its list, in the order of reading. An index is an
// atom's place in the kernel's arrays, where the local atoms come before the ghosts. A cluster is
// all of its atoms, and a tile's row belongs to its first i-atom.
struct IndexRows {
  struct Heading {
    std::uint32_t atom;
    std::uint32_t length;
  };

  std::uint32_t local_count = 0;
  std::uint32_t ghost_count = 0;
  std::uint32_t width = 0;  // The indices that one trip of the inner loop takes.
  std::vector<Heading> rows;
  std::vector<std::uint32_t> indices;  // Row after row.

  std::size_t atom_count() const { return std::size_t{local_count} + ghost_count; }

  // Calls visit(atom, its indices) for each row.
  void for_each_row(auto visit) const {
    const std::uint32_t* next = indices.data();
    for (const Heading& row : rows) {
      visit(row.atom, std::span(next, row.length));
      next += row.length;
    }
  }
};

}  // namespace forcebench
