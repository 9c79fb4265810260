#pragma once

#include "kernels/cluster/packing.hpp"
#include "kernels/simd/loop_control.hpp"

namespace forcebench::FORCEBENCH_ISA {

// A cluster::PruneLoop.
template <class S, int M, cluster::Packing Packing>
FORCEBENCH_FLATTEN cluster::ListCursor prune_list(const cluster::ForceView& outer, double radius,
                                                  std::uint32_t empty_offset,
                                                  cluster::ListCursor inner) {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Pack = Packed<S, Packing>;
  constexpr int registers = M / Pack::rows;
  constexpr int cluster_lanes = S::width / Pack::clusters;
  const auto* const positions = static_cast<const Real*>(outer.positions);
  const auto* const shifts = static_cast<const Real*>(outer.shifts);
  const Reg radius_squared = S::broadcast(radius * radius);

  const std::uint32_t* next = outer.j_offsets;
  for (std::size_t e = 0; e < outer.entry_count; ++e) {
    cluster::Entry entry = outer.entries[e];
    Reg rows[registers][3];
    for (int r = 0; r < registers; ++r) {
      IAtomLoads<S, Packing>::template load_positions<M>(rows[r], positions, shifts, entry,
                                                         r * Pack::rows);
    }
    for (std::uint32_t c = 0; c < entry.masked_steps * Pack::clusters; ++c)
      *inner.j_offsets++ = *next++;

    std::size_t kept = 0;
    for (std::uint32_t step = 0; step < entry.plain_steps; ++step, next += Pack::clusters) {
      const auto j = Pack::clusters_at(positions, next);
      std::uint32_t in_range = 0;
      for (int r = 0; r < registers; ++r) {
        Reg d[3];
        for (int k = 0; k < 3; ++k) d[k] = rows[r][k] - Pack::load_j(j, k * Pack::n);
        const Reg r2 = S::fma(d[2], d[2], S::fma(d[1], d[1], d[0] * d[0]));
        in_range |= S::bits(S::less(r2, radius_squared));
      }
      for (int c = 0; c < Pack::clusters; ++c) {
        inner.j_offsets[kept] = next[c];
        kept += (in_range >> (c * cluster_lanes) & ((1U << cluster_lanes) - 1)) != 0 ? 1 : 0;
      }
    }
    for (; kept % Pack::clusters != 0; ++kept) inner.j_offsets[kept] = empty_offset;
    inner.j_offsets += kept;
    entry.plain_steps = kept / Pack::clusters;
    *inner.entries = entry;
    inner.entries += entry.masked_steps + entry.plain_steps > 0 ? 1 : 0;
  }
  return inner;
}

}  // namespace forcebench::FORCEBENCH_ISA
