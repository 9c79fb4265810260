#pragma once

// The plain loop, left to the compiler's vectoriser.

#include "kernels/pair/formula.hpp"
#include "kernels/simd/loop_control.hpp"
#include "kernels/verlet/atom_arrays.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class Real, class Accumulator, verlet::Loop Loop, class Formula, bool Table>
class CompilerLoop {
 public:
  FORCEBENCH_FLATTEN static Totals run(const verlet::ForceView& view) {
    const CompilerLoop loop(view);
    const verlet::ListView list = view.list;
    for (std::size_t i = 0; i < list.atom_count; ++i) {
      // Compilers gather only with signed indices.
      const auto* j = reinterpret_cast<const std::int32_t*>(list.j_offsets + list.row_begin[i]);
      loop.evaluate((list.first_atom + i) * stride_of(Loop.layout), j,
                    static_cast<int>(list.row_length[i]));
    }
    return {0, 0};
  }

 private:
  static_assert(Loop.list != verlet::List::pairs);

  struct Triple {
    Real x, y, z;
  };

  explicit CompilerLoop(const verlet::ForceView& view)
      : atoms_(view), cutoff_squared_(view.constants.cutoff_squared), constants_(view.constants) {
    for (int c = 0; c < Formula::coefficients; ++c)
      coefficients_[c] = view.constants.first_entry[c];
  }

  Triple position(std::ptrdiff_t atom) const {
    const Real* const x = atoms_.positions;
    return {x[atom], (x + atoms_.component(1))[atom], (x + atoms_.component(2))[atom]};
  }

  void add_force(std::ptrdiff_t atom, Real x, Real y, Real z) const {
    atoms_.forces[atom] += x;
    (atoms_.forces + atoms_.component(1))[atom] += y;
    (atoms_.forces + atoms_.component(2))[atom] += z;
  }

  // Returns the force on i.
  Triple interact(Triple i, const Real* table_row, std::int32_t j) const {
    const Triple other = position(j);
    const Real dx = i.x - other.x;
    const Real dy = i.y - other.y;
    const Real dz = i.z - other.z;
    const Real r2 = dx * dx + dy * dy + dz * dz;
    const std::int32_t entry = Table ? static_cast<std::int32_t>(atoms_.types[j]) : 0;
    Real coefficients[Formula::coefficients];
    for (int c = 0; c < Formula::coefficients; ++c)
      coefficients[c] = Table ? table_row[entry + c] : coefficients_[c];
    const Real cutoff_squared =
        Table && Formula::pair_cutoffs ? table_row[entry + Formula::coefficients] : cutoff_squared_;
    const Real factor = Formula::template terms<Scalar<Real>, Reciprocal::divide>(
                            r2, r2 < cutoff_squared, coefficients, constants_)
                            .force_over_r;
    if constexpr (Loop.list == verlet::List::half)
      add_force(j, -factor * dx, -factor * dy, -factor * dz);
    return {factor * dx, factor * dy, factor * dz};
  }

  void evaluate(std::size_t i, const std::int32_t* j, int count) const {
    const Triple centre = position(i);
    const Real* const table_row =
        Table ? atoms_.table + atoms_.types[i] * atoms_.type_count : nullptr;
    Real fx = 0;
    Real fy = 0;
    Real fz = 0;
    // NOLINTNEXTLINE(bugprone-branch-clone): the pragma is the difference.
    if constexpr (Loop.code == verlet::Code::compiler_with_pragma) {
      // Promises that no two neighbours are the same atom, and lets the sums be reordered.
#pragma omp simd reduction(+ : fx, fy, fz)
      for (int k = 0; k < count; ++k) {
        const auto [x, y, z] = interact(centre, table_row, j[k]);
        fx += x, fy += y, fz += z;
      }
    } else {
      for (int k = 0; k < count; ++k) {
        const auto [x, y, z] = interact(centre, table_row, j[k]);
        fx += x, fy += y, fz += z;
      }
    }
    add_force(i, fx, fy, fz);
  }

  const AtomArrays<Real, Accumulator, Loop.layout, verlet::Load::software, verlet::Conflict::none>
      atoms_;
  const Real cutoff_squared_;
  const FormulaConstants constants_;
  Real coefficients_[Formula::coefficients];  // Where all types are alike.
};

}  // namespace forcebench::FORCEBENCH_ISA
