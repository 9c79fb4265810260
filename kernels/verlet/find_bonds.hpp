#pragma once

#include "kernels/simd/loop_control.hpp"
#include "kernels/verlet/bond_views.hpp"
#include "kernels/verlet/row_filter.hpp"

namespace forcebench::FORCEBENCH_ISA {

// Gives each lane an i-atom, from `first_row` on. The s-th atoms in reach of all lanes make the
// s-th vector of bonds, which is written to atoms_of(s). Returns how many vectors there are.
//
// `reach_squared` is by pair of elements, which in a compound leaves out whole shells. A position's
// fourth value is its element times ElementStep.
template <class S, int ElementStep>
std::size_t find_bonds(const verlet::BondView& view, std::uint32_t element_count,
                       const typename S::Real* reach_squared, std::size_t first_row,
                       std::uint32_t* i_atoms, auto atoms_of, verlet::BondResult& result) {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  const verlet::ListView& list = view.list;
  const auto* const positions = static_cast<const Real*>(view.positions);

  // Filter the rows, one after the other, into the scratch list.
  const std::uint32_t* kept[S::width + 1] = {view.kept};
  std::uint32_t* end = view.kept;
  std::size_t most = 0;
  FORCEBENCH_KEEP_LOOP
  for (int lane = 0; lane < S::width; ++lane) {
    const std::size_t row = first_row + lane;
    const bool present = row < list.atom_count;
    i_atoms[lane] = 4 * (list.first_atom + (present ? row : first_row));
    if (present) {
      const auto i_element = static_cast<std::uint32_t>(positions[i_atoms[lane] + 3]) / ElementStep;
      const Real* const reach = reach_squared + i_element * element_count;
      const auto reach_of = [&](const Reg& element) {
        Reg own = S::broadcast(reach[0]);
        for (std::uint32_t e = 1; e < element_count; ++e) {
          const auto from_here = S::less(S::broadcast(e * ElementStep - 1), element);
          own = S::select(from_here, S::broadcast(reach[e]), own);
        }
        return own;
      };
      end = filter_row<S>(list, row, positions, reach_of, end);
    }
    kept[lane + 1] = end;
    const auto count = static_cast<std::size_t>(end - kept[lane]);
    most = count > most ? count : most;
    result.terms.active += count * (count - 1);
  }

  // Deal them out across the lanes. A lane that has run out gets the dummy.
  FORCEBENCH_KEEP_LOOP
  for (int lane = 0; lane < S::width; ++lane) {
    for (std::size_t s = 0; s < most; ++s) {
      const std::uint32_t* const j = kept[lane] + s;
      atoms_of(s)[lane] = j < kept[lane + 1] ? *j : view.dummy_offset;
    }
  }
  result.bonds.active += end - view.kept;
  result.bonds.all += S::width * most;
  result.terms.all += S::width * most * (most - 1);
  return most;
}

}  // namespace forcebench::FORCEBENCH_ISA
