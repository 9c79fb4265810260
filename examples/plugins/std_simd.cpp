// Lennard-Jones forces with std::experimental::simd, on a half cluster list of 1 x N tiles, where N
// is the vector's width. For one atom type it is the algorithm and the arithmetic of
// cluster/lj/tile:1xN/recip:divide, so their ratio is the cost of the library. Mixtures are right,
// but not tuned.

#include <cmath>
#include <experimental/simd>

#include "forcebench_plugin.h"

namespace {

namespace stdx = std::experimental;

// GCC fuses each product with its sum; the library's fma() would go lane by lane.
template <class Real, bool OneType, bool WithTotals>
[[gnu::flatten]] void sweep(const forcebench_work& work, forcebench_totals* totals) {
  using Vector = stdx::native_simd<Real>;
  using Integers = stdx::rebind_simd_t<int, Vector>;
  constexpr std::size_t n = Vector::size();
  const auto* const x = static_cast<const Real*>(work.positions);
  auto* const f = static_cast<Real*>(work.forces);
  const auto* const shifts = static_cast<const Real*>(work.shifts);
  const std::size_t types = work.type_count;
  const Real* const c12 =
      static_cast<const Real*>(work.coefficients) + FORCEBENCH_LJ_C12 * types * types;
  const Real* const c6 =
      static_cast<const Real*>(work.coefficients) + FORCEBENCH_LJ_C6 * types * types;
  const Vector cutoff_squared = static_cast<Real>(work.cutoff * work.cutoff);
  const Integers lane_bits([](auto lane) { return 1 << lane; });

  // With q = scale / r^2, F / r = q^4 (q^3 - offset): the division does one of the products.
  const double root = std::pow(12.0 * *c12, 1.0 / 7);
  const Vector scale = static_cast<Real>(root);
  const Vector offset = static_cast<Real>(root > 0 ? 6.0 * *c6 / (root * root * root * root) : 0);

  const std::uint32_t* next_j = work.neighbours;
  const std::uint64_t* next_mask = work.masks;
  for (const forcebench_entry *row = work.entries, *end = row + work.row_count; row != end; ++row) {
    // The i-atom and its sums stay in registers.
    const forcebench_entry entry = *row;
    Vector x_i[3], f_i[3] = {}, energy = 0, virial = 0;
    for (int k = 0; k < 3; ++k) x_i[k] = x[entry.i_offset + k * n];
    if (entry.shift_offset != 0) {
      for (int k = 0; k < 3; ++k) x_i[k] += shifts[entry.shift_offset + k];
    }

    const auto step = [&](std::size_t j, auto allowed) {
      Vector d[3];
      for (int k = 0; k < 3; ++k) d[k] = x_i[k] - Vector(x + j + k * n, stdx::element_aligned);
      const Vector r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];

      // A zero here makes the force and the energy of an idle lane zero.
      Vector q = 0;
      where(allowed(r2 < cutoff_squared), q) = (OneType ? scale : Vector(1)) / r2;
      const Vector q2 = q * q;
      Vector force_over_r;
      if constexpr (OneType) {
        force_over_r = (q2 * q2) * (q2 * q - offset);
        if constexpr (WithTotals) energy += q2 * q * (q2 * q - 2 * offset) * (scale / 12);
      } else {
        const std::size_t first = work.types[entry.i_offset] * types;
        const Vector c12_ij([&](auto lane) { return c12[first + work.types[j + lane]]; });
        const Vector c6_ij([&](auto lane) { return c6[first + work.types[j + lane]]; });
        force_over_r = (q2 * q2) * (12 * c12_ij * (q2 * q) - 6 * c6_ij);
        if constexpr (WithTotals) energy += q2 * q * (c12_ij * (q2 * q) - c6_ij);
      }
      if constexpr (WithTotals) virial += force_over_r * r2;

      // Vector stores may alias anything, so all loads come first.
      Vector f_j[3];
      for (int k = 0; k < 3; ++k) f_j[k].copy_from(f + j + k * n, stdx::element_aligned);
      for (int k = 0; k < 3; ++k) {
        f_i[k] += force_over_r * d[k];
        (f_j[k] - force_over_r * d[k]).copy_to(f + j + k * n, stdx::element_aligned);
      }
    };

    for (std::uint32_t left = entry.masked_steps; left > 0; --left) {
      // The library makes no mask from bits, but one from a comparison.
      const Integers bits = Integers(static_cast<int>(*next_mask++)) & lane_bits;
      step(*next_j++, [&](auto near) { return near && stdx::static_simd_cast<Vector>(bits) > 0; });
    }
    for (const std::uint32_t* const last = next_j + entry.plain_steps; next_j != last; ++next_j)
      step(*next_j, [](auto near) { return near; });

    for (int k = 0; k < 3; ++k) f[entry.i_offset + k * n] += reduce(f_i[k]);
    if constexpr (WithTotals) {
      totals->energy += reduce(energy);
      totals->virial += reduce(virial);
    }
  }
}

template <class Real, bool WithTotals>
void add_forces(const forcebench_work* work, forcebench_totals* totals) {
  if (work->type_count == 1) return sweep<Real, true, WithTotals>(*work, totals);
  sweep<Real, false, WithTotals>(*work, totals);
}

template <class Real>
forcebench_kernel kernel_in(std::int32_t precision) {
  forcebench_kernel kernel{};
  kernel.version = FORCEBENCH_PLUGIN_VERSION;
  kernel.potential = "lj";
  kernel.precision = precision;
  kernel.list = FORCEBENCH_CLUSTER_LIST;
  kernel.tile_i = 1;
  kernel.tile_j = stdx::native_simd<Real>::size();
  kernel.forces = [](const forcebench_work* work) { add_forces<Real, false>(work, nullptr); };
  kernel.forces_and_totals = add_forces<Real, true>;
  return kernel;
}

}  // namespace

const forcebench_kernel* forcebench_plugin(std::int32_t index) {
  static const forcebench_kernel kernels[] = {kernel_in<double>(FORCEBENCH_F64),
                                              kernel_in<float>(FORCEBENCH_F32)};
  return index < 2 ? &kernels[index] : nullptr;
}
