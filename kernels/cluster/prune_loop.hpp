#pragma once

#include "kernels/cluster/packing.hpp"
#include "kernels/simd/loop_control.hpp"

namespace forcebench::FORCEBENCH_ISA {

// A cluster::PruneLoop. It reads and writes up to a vector past the ends of the lists.
template <class S, int M, cluster::Packing Packing>
FORCEBENCH_FLATTEN cluster::ListCursor prune_list(const cluster::ForceView& outer, double radius,
                                                  std::uint32_t empty_offset,
                                                  cluster::ListCursor inner) {
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Pack = Packed<S, Packing>;
  using Words = Simd<float>;
  constexpr int registers = M / Pack::rows;
  constexpr int cluster_lanes = S::width / Pack::clusters;
  constexpr std::uint32_t one_cluster = (std::uint64_t{1} << cluster_lanes) - 1;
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

    // Distances first, and stores after them: a load may wait for any store whose address is not
    // yet known.
    std::size_t kept = 0;
    for (std::uint32_t left = entry.plain_steps * Pack::clusters; left > 0;) {
      const std::uint32_t count = left < 64 ? left : 64;
      std::uint64_t chosen = 0;
      for (const std::uint32_t* step = next + count; step != next;) {
        step -= Pack::clusters;
        const auto j = Pack::clusters_at(positions, step);
        std::uint32_t in_range = 0;
        for (int r = 0; r < registers; ++r) {
          Reg d[3];
          for (int k = 0; k < 3; ++k) d[k] = rows[r][k] - Pack::load_j(j, k * Pack::n);
          const Reg r2 = S::fma(d[2], d[2], S::fma(d[1], d[1], d[0] * d[0]));
          in_range |= S::bits(S::less(r2, radius_squared));
        }
        for (int c = Pack::clusters - 1; c >= 0; --c) {
          const std::uint32_t own =
              Pack::clusters == 1 ? in_range : in_range >> (c * cluster_lanes) & one_cluster;
          chosen = 2 * chosen + (own != 0 ? 1 : 0);
        }
      }
      for (std::uint32_t c = 0; c < count; c += Words::width)
        kept += Words::compress(inner.j_offsets + kept, next + c, chosen >> c);
      next += count;
      left -= count;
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
