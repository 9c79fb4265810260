#pragma once

// How a vector of atoms gets into registers and its forces back out: the axes layout, load and
// conflict.

#include "kernels/simd/records.hpp"
#include "kernels/verlet/variant.hpp"

namespace forcebench::FORCEBENCH_ISA {

// The member templates take the back end V, since a scalar remainder works on the same arrays.
template <class Real, class Accumulator, verlet::Layout Layout, verlet::Load Load,
          verlet::Conflict Conflict>
struct AtomArrays {
  explicit AtomArrays(const verlet::ForceView& view)
      : positions(static_cast<const Real*>(view.positions)),
        forces(static_cast<Accumulator*>(view.forces)),
        table(static_cast<const Real*>(view.constants.entries)),
        types(view.types),
        type_count(view.constants.type_count),
        plane(view.plane) {}

  template <class V>
  static constexpr verlet::Load load = V::width == 1 ? verlet::Load::software : Load;
  template <class V>
  static constexpr bool scatters =
      load<V> == verlet::Load::hardware&& std::is_same_v<Real, Accumulator>;

  // From an atom's x to its component k.
  std::size_t component(int k) const { return Layout == verlet::Layout::soa ? k * plane : k; }

  template <class V>
  static typename V::Reg fetch(const Real* base, const std::uint32_t* offsets) {
    if constexpr (load<V> == verlet::Load::hardware)
      return V::gather(base, offsets);
    else
      return load_lanes<V>(base, offsets);
  }

  template <class V>
  void fetch_types(std::uint32_t* to, const std::uint32_t* offsets) const {
    if constexpr (load<V> == verlet::Load::hardware) {
      V::gather_words(to, types, offsets);
    } else {
      for (int lane = 0; lane < V::width; ++lane) to[lane] = types[offsets[lane]];
    }
  }

  // Subtracts factor * d from the forces at the offsets. Lanes that are not live have a zero factor
  // and lie above the live ones, but may name the same atoms.
  template <class V, class Reg = typename V::Reg>
  void subtract_forces(const std::uint32_t* offsets, const typename V::Mask& live,
                       const Reg& factor, const Reg (&d)[3]) const {
    if constexpr (scatters<V>) {
      if (Conflict == verlet::Conflict::none || !has_conflict<V>(offsets)) {
        Reg sum[3];
        for (int k = 0; k < 3; ++k)
          sum[k] = V::fnma(factor, d[k], V::gather(forces + component(k), offsets));
        for (int k = 0; k < 3; ++k) {
          if constexpr (HasScatter<V>)
            V::scatter(forces + component(k), offsets, live, sum[k]);
          else
            store_lanes<V>(forces + component(k), offsets, sum[k]);
        }
        return;
      }
    }
    for (int k = 0; k < 3; ++k)
      add_to_lanes<V>(forces + component(k), offsets, (V::broadcast(0) - factor) * d[k]);
  }

  // The same from whole records.
  template <class V>
  void subtract_forces(const std::uint32_t* offsets, const Records<V>& factor,
                       const Records<V>& d) const {
    // A vector store may alias anything, so the list's offsets would be loaded again after each.
    std::uint32_t places[V::width];
#pragma GCC unroll 16
    for (int lane = 0; lane < V::width; ++lane) places[lane] = offsets[lane];
    constexpr bool in_place = std::is_same_v<Real, Accumulator>;
    Records<V> result{};
    if constexpr (in_place) result = Records<V>::load(forces, places);
    for (int r = 0; r < 4; ++r) result.reg[r] = V::fnma(factor.reg[r], d.reg[r], result.reg[r]);
    if constexpr (in_place)
      result.store(forces, places);
    else
      result.add_to(forces, places);
  }

  const Real* const positions;
  Accumulator* const forces;
  const Real* const table;
  const std::uint32_t* const types;
  const std::uint32_t type_count;
  const std::size_t plane;
};

}  // namespace forcebench::FORCEBENCH_ISA
