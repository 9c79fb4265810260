// Lennard-Jones forces on a half Verlet list, as a forcebench plug-in. To check and time it:
//
//   forcebench run --plugin THIS_FILE
//
// forcebench_plugin.h describes every field, and the other lists, layouts and precisions.

#include "forcebench_plugin.h"

// Periodic images have slots of their own, so the loop needs no box. `totals` may be null.
static inline void add_forces(const forcebench_work* work, forcebench_totals* totals) {
  const double(*restrict x)[3] = (const double(*)[3])work->positions;
  double(*restrict f)[3] = (double(*)[3])work->forces;  // They are zero at first.
  const double* coefficients = (const double*)work->coefficients;
  const size_t types = work->type_count;

  for (size_t row = 0; row < work->row_count; ++row) {
    const size_t i = work->first_slot + row;
    const uint32_t* neighbours = work->neighbours + work->row_begin[row];
    // The coefficients of atom i with each type.
    const double* c12 = coefficients + (FORCEBENCH_LJ_C12 * types + work->types[i]) * types;
    const double* c6 = coefficients + (FORCEBENCH_LJ_C6 * types + work->types[i]) * types;
    const double* cutoffs = (const double*)work->pair_cutoffs_squared + work->types[i] * types;
    double fx = 0, fy = 0, fz = 0;

    for (uint32_t k = 0; k < work->row_length[row]; ++k) {
      const size_t j = neighbours[k];
      const double dx = x[i][0] - x[j][0];
      const double dy = x[i][1] - x[j][1];
      const double dz = x[i][2] - x[j][2];
      const double r2 = dx * dx + dy * dy + dz * dz;
      const double cutoff_squared = cutoffs[work->types[j]];
      if (r2 >= cutoff_squared) continue;  // The list reaches a little further.

      const double inverse_r2 = 1 / r2;
      const double inverse_r6 = inverse_r2 * inverse_r2 * inverse_r2;
      const double repulsion = c12[work->types[j]] * inverse_r6 * inverse_r6;
      const double attraction = c6[work->types[j]] * inverse_r6;
      const double force_over_r = (12 * repulsion - 6 * attraction) * inverse_r2;

      // The list has each pair once, so both atoms get their force here.
      fx += force_over_r * dx;
      fy += force_over_r * dy;
      fz += force_over_r * dz;
      f[j][0] -= force_over_r * dx;
      f[j][1] -= force_over_r * dy;
      f[j][2] -= force_over_r * dz;
      if (totals) {
        totals->energy += repulsion - attraction;
        totals->virial += force_over_r * r2;
      }
    }
    f[i][0] += fx;
    f[i][1] += fy;
    f[i][2] += fz;
  }
}

// This is what is timed.
static void forces(const forcebench_work* work) { add_forces(work, NULL); }

const forcebench_kernel* forcebench_plugin(int32_t index) {
  static const forcebench_kernel kernel = {
      .version = FORCEBENCH_PLUGIN_VERSION,
      .potential = "lj",
      .precision = FORCEBENCH_F64,
      .list = FORCEBENCH_VERLET_LIST,
      .full_list = 0,
      .layout = FORCEBENCH_AOS,
      .forces = forces,
      .forces_and_totals = add_forces,
  };
  return index == 0 ? &kernel : NULL;
}
