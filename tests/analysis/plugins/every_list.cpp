// A kernel for each kind of list, layout and precision, written from forcebench_plugin.h alone.

#include <cmath>
#include <vector>

#include "forcebench_plugin.h"

namespace {

struct Shape {
  int list = 0, full = 0, layout = 0, pad_to = 0, offsets = 0, m = 0, n = 0;
};

template <class Real, class Sum, Shape S>
struct Loop {
  const forcebench_work& work;
  forcebench_totals& totals;
  const Real* x = static_cast<const Real*>(work.positions);
  Sum* f = static_cast<Sum*>(work.forces);

  // The arguments are indices as the list has them.
  void pair(size_t i, size_t j, const Real* shift, double share) {
    const size_t scale = S.offsets || S.list == FORCEBENCH_CLUSTER_LIST ? 1 : work.stride;
    Real d[3], r2 = 0;
    for (int k = 0; k < 3; ++k) {
      d[k] = x[i * scale + k * work.plane] + shift[k] - x[j * scale + k * work.plane];
      r2 += d[k] * d[k];
    }
    const size_t kind = work.types[i] * work.type_count + work.types[j];
    if (r2 >= static_cast<const Real*>(work.pair_cutoffs_squared)[kind]) return;
    const auto coefficient = [&](int c) {
      return static_cast<const Real*>(
          work.coefficients)[c * work.type_count * work.type_count + kind];
    };
    const Real s2 = coefficient(FORCEBENCH_LJ_SIGMA) * coefficient(FORCEBENCH_LJ_SIGMA) / r2;
    const Real s6 = s2 * s2 * s2;
    const Real virial = 24 * coefficient(FORCEBENCH_LJ_EPSILON) * s6 * (2 * s6 - 1);
    totals.energy += share * 4 * coefficient(FORCEBENCH_LJ_EPSILON) * s6 * (s6 - 1);
    totals.virial += share * virial;
    for (int k = 0; k < 3; ++k) {
      f[i * scale + k * work.plane] += virial / r2 * d[k];
      if (share == 1) f[j * scale + k * work.plane] -= virial / r2 * d[k];
    }
  }

  void verlet() {
    const Real none[3] = {};
    const size_t pad_to = S.pad_to > 0 ? S.pad_to : 1;
    for (size_t row = 0; row < work.row_count; ++row) {
      const size_t i = (work.first_slot + row) * (S.offsets ? work.stride : 1);
      for (size_t k = 0; k < (work.row_length[row] + pad_to - 1) / pad_to * pad_to; ++k)
        pair(i, work.neighbours[work.row_begin[row] + k], none, S.full ? 0.5 : 1);
    }
  }

  void cluster() {
    const uint32_t* j = work.neighbours;
    const uint64_t* masks = work.masks;
    for (size_t row = 0; row < work.row_count; ++row) {
      const forcebench_entry& entry = work.entries[row];
      const Real* const shift = static_cast<const Real*>(work.shifts) + entry.shift_offset;
      for (uint32_t step = 0; step < entry.masked_steps + entry.plain_steps; ++step, ++j) {
        const uint64_t mask = step < entry.masked_steps ? *masks++ : ~uint64_t{0};
        for (int a = 0; a < S.m; ++a) {
          const size_t i = entry.i_offset + a / S.n * 3 * S.n + a % S.n;
          for (int b = 0; b < S.n && x[i] != FORCEBENCH_FAR_AWAY; ++b) {
            if (mask >> (a * S.n + b) & 1) pair(i, *j + b, shift, S.full ? 0.5 : 1);
          }
        }
      }
    }
  }

  // Every pair under every shift of up to two edges.
  void own() {
    for (int image = 0; image < 125; ++image) {
      const int steps[3] = {image % 5 - 2, image / 5 % 5 - 2, image / 25 - 2};
      double sum[3] = {};
      bool exists = true;
      for (int edge = 0; edge < 3; ++edge) {
        exists = exists && (steps[edge] == 0 || work.periodic[edge]);
        for (int k = 0; k < 3; ++k) sum[k] += steps[edge] * work.box_edges[edge][k];
      }
      const Real shift[3] = {Real(sum[0]), Real(sum[1]), Real(sum[2])};
      for (size_t i = 0; exists && i < work.atom_count; ++i) {
        for (size_t j = 0; j < work.atom_count; ++j) {
          if (i != j || image != 62) pair(i, j, shift, 0.5);
        }
      }
    }
  }

  static void with_totals(const forcebench_work* work, forcebench_totals* totals) {
    Loop loop{*work, *totals};
    if constexpr (S.list == FORCEBENCH_VERLET_LIST) loop.verlet();
    if constexpr (S.list == FORCEBENCH_CLUSTER_LIST) loop.cluster();
    if constexpr (S.list == FORCEBENCH_OWN_LIST) loop.own();
  }
  static void forces(const forcebench_work* work) {
    forcebench_totals unused{};
    with_totals(work, &unused);
  }
  static forcebench_kernel kernel(int32_t precision) {
    return {FORCEBENCH_PLUGIN_VERSION,
            "lj",
            S.offsets ? "offsets" : nullptr,
            nullptr,
            precision,
            S.list,
            S.full,
            S.layout,
            S.pad_to,
            S.offsets,
            S.m,
            S.n,
            forces,
            with_totals,
            nullptr,
            nullptr};
  }
};

template <Shape... Shapes>
std::vector<forcebench_kernel> in_each_precision() {
  return {Loop<double, double, Shapes>::kernel(FORCEBENCH_F64)...,
          Loop<float, double, Shapes>::kernel(FORCEBENCH_MIXED)...,
          Loop<float, float, Shapes>::kernel(FORCEBENCH_F32)...};
}

constexpr Shape tile(int m, int n, int full = 0) {
  return {.list = FORCEBENCH_CLUSTER_LIST, .full = full, .m = m, .n = n};
}

}  // namespace

const forcebench_kernel* forcebench_plugin(int32_t index) {
  static const std::vector<forcebench_kernel> kernels =
      in_each_precision<Shape{}, Shape{.full = 1, .layout = FORCEBENCH_AOS4, .pad_to = 16},
                        Shape{.layout = FORCEBENCH_SOA, .pad_to = 2},
                        Shape{.layout = FORCEBENCH_AOS4, .offsets = 1},
                        Shape{.full = 1, .pad_to = 4, .offsets = 1}, tile(1, 1), tile(1, 16),
                        tile(4, 4, 1), tile(4, 2), tile(8, 8), tile(16, 4), tile(16, 1, 1),
                        tile(4, 16), Shape{.list = FORCEBENCH_OWN_LIST, .layout = FORCEBENCH_SOA},
                        Shape{.list = FORCEBENCH_OWN_LIST, .layout = FORCEBENCH_AOS4}>();
  return static_cast<size_t>(index) < kernels.size() ? &kernels[index] : nullptr;
}
