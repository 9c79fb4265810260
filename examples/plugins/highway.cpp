// Lennard-Jones forces with Highway, on a half cluster list of 1 x N tiles, where N is the vector's
// width. For one atom type it is the algorithm and the arithmetic of
// cluster/lj/tile:1xN/recip:divide, so their ratio is the cost of the library. Mixtures are right,
// but not tuned.

// Highway takes the ISA from the compiler's flags, and without these it would also want flags for
// instructions that no force loop uses.
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
#define HWY_COMPILE_ONLY_STATIC
#include <hwy/highway.h>

#include <cmath>

#include "forcebench_plugin.h"

HWY_BEFORE_NAMESPACE();
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A tile has at most 16 j-atoms.
template <class Real>
using Tag = hn::CappedTag<Real, 16>;

// Scalable vectors cannot be kept in arrays, so each component has a name.
template <class Real, bool OneType, bool WithTotals>
HWY_FLATTEN HWY_NOINLINE void sweep(const forcebench_work& work, forcebench_totals* totals) {
  const Tag<Real> tag;
  using Vector = hn::Vec<Tag<Real>>;
  const std::size_t n = hn::Lanes(tag);
  const auto* const x = static_cast<const Real*>(work.positions);
  auto* const f = static_cast<Real*>(work.forces);
  const auto* const shifts = static_cast<const Real*>(work.shifts);
  const std::size_t types = work.type_count;
  const Real* const c12 =
      static_cast<const Real*>(work.coefficients) + FORCEBENCH_LJ_C12 * types * types;
  const Real* const c6 =
      static_cast<const Real*>(work.coefficients) + FORCEBENCH_LJ_C6 * types * types;
  const auto all = [&](auto value) HWY_ATTR { return hn::Set(tag, static_cast<Real>(value)); };
  const auto sum = [&](Vector lanes) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(tag, lanes)); };
  const Vector cutoff_squared = all(work.cutoff * work.cutoff);

  // With q = scale / r^2, F / r = q^4 (q^3 - offset): the division does one of the products.
  const double root = std::pow(12.0 * *c12, 1.0 / 7);
  const Vector scale = all(root);
  const Vector offset = all(root > 0 ? 6.0 * *c6 / (root * root * root * root) : 0);

  const std::uint32_t* next_j = work.neighbours;
  const std::uint64_t* next_mask = work.masks;
  for (const forcebench_entry *row = work.entries, *end = row + work.row_count; row != end; ++row) {
    // The i-atom and its sums stay in registers.
    const forcebench_entry entry = *row;
    const std::size_t i = entry.i_offset;
    Vector x_i = all(x[i]), y_i = all(x[i + n]), z_i = all(x[i + 2 * n]);
    if (entry.shift_offset != 0) {
      x_i = hn::Add(x_i, all(shifts[entry.shift_offset]));
      y_i = hn::Add(y_i, all(shifts[entry.shift_offset + 1]));
      z_i = hn::Add(z_i, all(shifts[entry.shift_offset + 2]));
    }
    Vector fx_i = all(0), fy_i = all(0), fz_i = all(0), energy = all(0), virial = all(0);

    const auto step = [&](std::size_t j, auto allowed) HWY_ATTR {
      const Vector dx = hn::Sub(x_i, hn::LoadU(tag, x + j));
      const Vector dy = hn::Sub(y_i, hn::LoadU(tag, x + j + n));
      const Vector dz = hn::Sub(z_i, hn::LoadU(tag, x + j + 2 * n));
      const Vector r2 = hn::MulAdd(dz, dz, hn::MulAdd(dy, dy, hn::Mul(dx, dx)));

      // A zero here makes the force and the energy of an idle lane zero.
      const Vector q = hn::IfThenElseZero(allowed(hn::Lt(r2, cutoff_squared)),
                                          hn::Div(OneType ? scale : all(1), r2));
      const Vector q2 = hn::Mul(q, q);
      const Vector q3 = hn::Mul(q2, q);
      Vector over_q4, energy_over_q3;
      if constexpr (OneType) {
        over_q4 = hn::MulSub(q2, q, offset);
        energy_over_q3 = hn::Mul(hn::Sub(over_q4, offset), all(root / 12));
      } else {
        Real c12_ij[16], c6_ij[16];
        for (std::size_t lane = 0; lane < n; ++lane) {
          c12_ij[lane] = c12[work.types[i] * types + work.types[j + lane]];
          c6_ij[lane] = c6[work.types[i] * types + work.types[j + lane]];
        }
        const Vector repulsion = hn::Mul(hn::LoadU(tag, c12_ij), q3);
        energy_over_q3 = hn::Sub(repulsion, hn::LoadU(tag, c6_ij));
        over_q4 = hn::Mul(all(6), hn::Add(repulsion, energy_over_q3));
      }
      const Vector force_over_r = hn::Mul(hn::Mul(q2, q2), over_q4);
      if constexpr (WithTotals) {
        energy = hn::MulAdd(q3, energy_over_q3, energy);
        virial = hn::MulAdd(force_over_r, r2, virial);
      }

      // Vector stores may alias anything, so all loads come first.
      const Vector fx_j = hn::LoadU(tag, f + j);
      const Vector fy_j = hn::LoadU(tag, f + j + n);
      const Vector fz_j = hn::LoadU(tag, f + j + 2 * n);
      fx_i = hn::MulAdd(force_over_r, dx, fx_i);
      fy_i = hn::MulAdd(force_over_r, dy, fy_i);
      fz_i = hn::MulAdd(force_over_r, dz, fz_i);
      hn::StoreU(hn::NegMulAdd(force_over_r, dx, fx_j), tag, f + j);
      hn::StoreU(hn::NegMulAdd(force_over_r, dy, fy_j), tag, f + j + n);
      hn::StoreU(hn::NegMulAdd(force_over_r, dz, fz_j), tag, f + j + 2 * n);
    };

    for (std::uint32_t left = entry.masked_steps; left > 0; --left) {
      const auto* const bits = reinterpret_cast<const std::uint8_t*>(next_mask++);
      step(*next_j++,
           [&](auto near) HWY_ATTR { return hn::And(near, hn::LoadMaskBits(tag, bits)); });
    }
    for (const std::uint32_t* const last = next_j + entry.plain_steps; next_j != last; ++next_j)
      step(*next_j, [](auto near) HWY_ATTR { return near; });

    f[i] += sum(fx_i);
    f[i + n] += sum(fy_i);
    f[i + 2 * n] += sum(fz_i);
    if constexpr (WithTotals) {
      totals->energy += sum(energy);
      totals->virial += sum(virial);
    }
  }
}

template <class Real, bool WithTotals>
void add_forces(const forcebench_work* work, forcebench_totals* totals) {
  if (work->type_count == 1) return sweep<Real, true, WithTotals>(*work, totals);
  sweep<Real, false, WithTotals>(*work, totals);
}

template <class Real>
void add_forces_only(const forcebench_work* work) {
  add_forces<Real, false>(work, nullptr);
}

template <class Real>
forcebench_kernel kernel_in(std::int32_t precision) {
  forcebench_kernel kernel{};
  kernel.version = FORCEBENCH_PLUGIN_VERSION;
  kernel.potential = "lj";
  kernel.precision = precision;
  kernel.list = FORCEBENCH_CLUSTER_LIST;
  kernel.tile_i = 1;
  kernel.tile_j = static_cast<std::int32_t>(hn::Lanes(Tag<Real>()));
  kernel.forces = add_forces_only<Real>;
  kernel.forces_and_totals = add_forces<Real, true>;
  return kernel;
}

}  // namespace
HWY_AFTER_NAMESPACE();

const forcebench_kernel* forcebench_plugin(std::int32_t index) {
  static const forcebench_kernel kernels[] = {kernel_in<double>(FORCEBENCH_F64),
                                              kernel_in<float>(FORCEBENCH_F32)};
  return index < 2 ? &kernels[index] : nullptr;
}
