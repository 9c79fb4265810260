#pragma once

// The plain data that passes between the Verlet family's shared code and its per-ISA loops.

#include <cstddef>
#include <cstdint>

#include "kernels/interface/list_kind.hpp"
#include "kernels/interface/totals.hpp"
#include "kernels/pair/formula_constants.hpp"
#include "kernels/storage/far_away.hpp"
#include "kernels/storage/slot_range.hpp"

namespace forcebench::verlet {

// Atoms are stored in slots: the real ones in spatial order, then their periodic images (ghosts),
// then a dummy far away. Lists hold offsets, slot * stride, so that a loop need not scale them.
struct ListShape {
  ListKind kind = ListKind::half;
  std::uint32_t stride = 1;
  // Rows are filled up with the dummy to a multiple of this power of two.
  std::uint32_t pad_to = 1;
};

// Valid offsets follow the last row, so a whole vector can be loaded from anywhere in the list.
struct ListView {
  std::size_t atom_count;
  const std::size_t* row_begin;
  const std::uint32_t* row_length;  // Without padding.
  const std::uint32_t* j_offsets;
  // The flat form: pair k is (i_offsets[k], j_offsets[k]).
  const std::uint32_t* i_offsets;
  std::size_t pair_count;
  std::size_t first_atom = 0;  // Row k belongs to the slot first_atom + k.
};

struct ForceView {
  ListView list;
  FormulaConstants constants;
  std::size_t plane;  // In the soa layout, the distance from an atom's x to its y.
  // In the kernel's precision, addressed by offset.
  const void* positions;
  void* forces;
  // By offset. The entry of a pair starts at types[i] * type_count + types[j].
  const std::uint32_t* types;
};

// Adds to the forces, those of ghosts included. Returns zeros from the force-only form.
using ForceLoop = Totals (*)(const ForceView&);

using forcebench::SlotRange;

// One column of real atoms, and the other columns that it may reach.
struct SearchJob {
  const float* position[3];  // By slot; each can be read a vector past its end.
  float radius;
  float z_disorder;  // How far an atom can lie below an earlier one of its column.
  std::uint32_t dummy_slot;
  SlotRange home;
  SlotRange* columns;  // The search moves `begin` up as it climbs.
  std::size_t column_count;
  std::size_t* row_begin;
  std::uint32_t* row_length;
};

// The offsets found so far.
struct OffsetBuffer {
  std::uint32_t* data;
  std::size_t size;
  std::size_t capacity;
};

struct ListPart;
// Grows the part's buffer so that it takes this many more offsets.
void make_room(ListPart& part, OffsetBuffer& buffer, std::size_t more);

using ColumnSearch = void (*)(const ListShape&, const SearchJob&, ListPart&, OffsetBuffer&);

}  // namespace forcebench::verlet
