// Lennard-Jones forces on a list that the plug-in builds itself, by trying every pair. That is
// short, but slow past some ten thousand atoms.

#include <math.h>
#include <stdlib.h>

#include "forcebench_plugin.h"

typedef struct {
  uint32_t i, j;
  double shift[3];  // Takes x[i] - x[j] to the nearest periodic image.
} Pair;

typedef struct {
  Pair* pairs;
  size_t count, capacity;
} List;

static const char* obstacle(const forcebench_work* work) {
  for (int k = 0; k < 3; ++k) {
    if (!work->periodic[k]) continue;
    if (work->box_edges[k][(k + 1) % 3] != 0 || work->box_edges[k][(k + 2) % 3] != 0)
      return "its periodic edges must lie along the axes";
    if (fabs(work->box_edges[k][k]) <= 2 * work->list_radius)
      return "the box must be more than twice as long as the list radius";
  }
  return NULL;
}

static int append(List* list, Pair pair) {
  if (list->count == list->capacity) {
    Pair* larger = (Pair*)realloc(list->pairs, (2 * list->capacity + 1024) * sizeof(Pair));
    if (!larger) return 0;
    list->pairs = larger;
    list->capacity = 2 * list->capacity + 1024;
  }
  list->pairs[list->count++] = pair;
  return 1;
}

static const char* prepare(forcebench_work* work) {
  if (obstacle(work)) return obstacle(work);
  if (!work->state) work->state = calloc(1, sizeof(List));
  List* list = (List*)work->state;
  if (!list) return "out of memory";
  const double(*x)[3] = (const double(*)[3])work->positions;

  list->count = 0;
  for (uint32_t i = 0; i < work->atom_count; ++i) {
    for (uint32_t j = i + 1; j < work->atom_count; ++j) {
      Pair pair = {i, j, {0, 0, 0}};
      double r2 = 0;
      for (int k = 0; k < 3; ++k) {
        const double d = x[i][k] - x[j][k];
        const double edge = fabs(work->box_edges[k][k]);
        if (work->periodic[k] && fabs(d) > edge / 2) pair.shift[k] = -copysign(edge, d);
        r2 += (d + pair.shift[k]) * (d + pair.shift[k]);
      }
      // The atoms move before the next call, so the cutoff would not be far enough.
      if (r2 < work->list_radius * work->list_radius && !append(list, pair)) return "out of memory";
    }
  }
  work->computed_pairs = list->count;
  return NULL;
}

static void release(void* state) {
  free(((List*)state)->pairs);
  free(state);
}

static inline void add_forces(const forcebench_work* work, forcebench_totals* totals) {
  const List* list = (const List*)work->state;
  const double(*restrict x)[3] = (const double(*)[3])work->positions;
  double(*restrict f)[3] = (double(*)[3])work->forces;
  const size_t types = work->type_count;
  const double* c12 = (const double*)work->coefficients + FORCEBENCH_LJ_C12 * types * types;
  const double* c6 = (const double*)work->coefficients + FORCEBENCH_LJ_C6 * types * types;

  for (const Pair* pair = list->pairs; pair != list->pairs + list->count; ++pair) {
    double d[3];
    for (int k = 0; k < 3; ++k) d[k] = x[pair->i][k] - x[pair->j][k] + pair->shift[k];
    const double r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
    const size_t kind = work->types[pair->i] * types + work->types[pair->j];
    if (r2 >= ((const double*)work->pair_cutoffs_squared)[kind]) continue;

    const double inverse_r2 = 1 / r2;
    const double inverse_r6 = inverse_r2 * inverse_r2 * inverse_r2;
    const double repulsion = c12[kind] * inverse_r6 * inverse_r6;
    const double attraction = c6[kind] * inverse_r6;
    const double force_over_r = (12 * repulsion - 6 * attraction) * inverse_r2;
    for (int k = 0; k < 3; ++k) {
      f[pair->i][k] += force_over_r * d[k];
      f[pair->j][k] -= force_over_r * d[k];
    }
    if (totals) {
      totals->energy += repulsion - attraction;
      totals->virial += force_over_r * r2;
    }
  }
}

static void forces(const forcebench_work* work) { add_forces(work, NULL); }

const forcebench_kernel* forcebench_plugin(int32_t index) {
  static const forcebench_kernel kernel = {
      .version = FORCEBENCH_PLUGIN_VERSION,
      .potential = "lj",
      .list = FORCEBENCH_OWN_LIST,
      .forces = forces,
      .forces_and_totals = add_forces,
      .prepare = prepare,
      .release = release,
  };
  return index == 0 ? &kernel : NULL;
}
