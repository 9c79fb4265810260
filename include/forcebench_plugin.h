/* The interface of a forcebench plug-in: a force loop of your own, checked and timed beside ours.
 * C99 or C++. docs/plugins.md is the manual, and `forcebench new-kernel DIR` writes a start.
 *
 * A plug-in keeps working with every later release. A new version of this header only adds
 * constants, and fields at the ends of forcebench_kernel and forcebench_work; forcebench reads no
 * field that the plug-in's version lacks. A field of forcebench_kernel may be left zero unless it
 * says otherwise. */

#ifndef FORCEBENCH_PLUGIN_H
#define FORCEBENCH_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FORCEBENCH_PLUGIN_VERSION 1

/* The precision. Below, REAL is the type of positions and coefficients, and SUM that of forces. */
enum {
  FORCEBENCH_F64 = 0,   /* REAL and SUM are double. */
  FORCEBENCH_MIXED = 1, /* REAL is float, and SUM is double. */
  FORCEBENCH_F32 = 2    /* Both are float. */
};

/* The list. */
enum {
  FORCEBENCH_VERLET_LIST = 0,  /* Ours: each atom's neighbours. */
  FORCEBENCH_CLUSTER_LIST = 1, /* Ours: tiles of tile_i x tile_j atoms. */
  FORCEBENCH_OWN_LIST = 2      /* Yours, which prepare() builds from the positions and the box. */
};

/* The layout of positions and forces, for a Verlet list or your own. Coordinate k of the atom in
 * slot s is at [s * stride + k * plane]. */
enum {
  FORCEBENCH_AOS = 0,  /* x y z x y z ...: the stride is 3 and the plane 1. */
  FORCEBENCH_AOS4 = 1, /* x y z - x y z - ...: 4 and 1. The fourth force may be overwritten. */
  FORCEBENCH_SOA = 2   /* x x ... y y ... z z ...: the stride is 1. */
};

/* The coefficients of lj: V = C12 / r^12 - C6 / r^6 = 4 EPSILON ((SIGMA / r)^12 - (SIGMA / r)^6),
 * not shifted. */
enum { FORCEBENCH_LJ_C12, FORCEBENCH_LJ_C6, FORCEBENCH_LJ_EPSILON, FORCEBENCH_LJ_SIGMA };
/* Of morse: V = D0 (exp(-2 ALPHA (r - R0)) - 2 exp(-ALPHA (r - R0))). */
enum { FORCEBENCH_MORSE_D0, FORCEBENCH_MORSE_ALPHA, FORCEBENCH_MORSE_R0 };
/* Of buck: V = A exp(-r / RHO) - C / r^6. */
enum { FORCEBENCH_BUCK_A, FORCEBENCH_BUCK_RHO, FORCEBENCH_BUCK_C };

/* Each coordinate of a slot that holds no atom. It is outside the cutoff of every atom. */
#define FORCEBENCH_FAR_AWAY 1e15f

/* A row of a cluster list: tile_i atoms under one periodic shift, and a step for each j-cluster.
 *
 * A cluster of n = tile_j atoms is stored as n x, n y, n z, and the list holds offsets of an x.
 * The row's atom a is at i_offset + a / n * 3 * n + a % n. Its first atom is real; skip those that
 * are FORCEBENCH_FAR_AWAY, since they are at distance 0 from the empty slots of a j-cluster. */
typedef struct forcebench_entry {
  uint32_t i_offset;
  uint32_t shift_offset; /* Add shifts[shift_offset + k] to i-coordinate k. 0 is no shift. */
  uint32_t masked_steps; /* These come first. Each takes the next neighbour and the next mask. */
  uint32_t plain_steps;  /* Each takes the next neighbour. */
} forcebench_entry;

/* What a kernel works on. Write only to `forces`, and in prepare() to the two fields that say so.
 * Positions and forces start on a cache line. Any pointer may change between calls. */
typedef struct forcebench_work {
  /* The atoms. A Verlet list has further slots for periodic images, so its loop needs no box. */
  size_t atom_count;
  size_t slot_count;
  size_t stride;
  size_t plane;
  const void* positions; /* REAL. */
  void* forces;          /* SUM. They are cleared before each call. */
  const int32_t* types;  /* From 0. Indexed as the list is; by slot for a list of your own. */

  /* The potential. Types that are all alike count as one. Coefficient c of the types a and b is
   * coefficients[(c * type_count + a) * type_count + b]. */
  size_t type_count;
  const void* coefficients;         /* REAL. */
  const void* pair_cutoffs_squared; /* REAL, at [a * type_count + b]. A user's may differ. */
  double cutoff;                    /* The longest of those. */
  double list_radius; /* A list must hold the pairs that are this near when it is built. */

  /* Our lists. Row r of a Verlet list has the atom in slot first_slot + r, and row_length[r]
   * neighbours from neighbours[row_begin[r]] on. A cluster list has an entry for each row. */
  size_t row_count;
  const uint32_t* neighbours;
  size_t first_slot;
  const size_t* row_begin;
  const uint32_t* row_length; /* Without padding. 16 valid indices follow the last row. */
  const forcebench_entry* entries;
  const uint64_t* masks; /* Bit a * tile_j + b is set if i-atom a and j-atom b may interact. */
  const void* shifts;    /* REAL. */

  /* For a list of your own. Atoms are inside a periodic box at prepare(), and may then leave it. */
  double box_origin[3];
  double box_edges[3][3]; /* Three vectors, which need not be at right angles. */
  int32_t periodic[3];    /* Along each edge. */
  int32_t threads;        /* The most that you may use. With our lists it is 1. */

  /* prepare() may set these. */
  void* state;             /* Anything of yours. It is null at first, and kept for later calls. */
  uint64_t computed_pairs; /* Of one evaluation on a list of your own; 0 if you do not say. */
} forcebench_work;

/* Over distinct pairs, so a full list adds half for each of its entries. Both are 0 at first. */
typedef struct forcebench_totals {
  double energy;
  double virial; /* The sum of r . F, which is positive for a pair that repels. */
} forcebench_totals;

typedef struct forcebench_kernel {
  int32_t version;       /* Required: FORCEBENCH_PLUGIN_VERSION. */
  const char* potential; /* Required: as in the names of kernels, such as lj. */
  const char* variant;   /* A word that tells apart kernels of one file that are otherwise alike. */
  const char* isa;       /* What a library that you built needs, as in the names of kernels. */
  int32_t precision;
  int32_t list;
  int32_t full_list; /* 0: each pair is listed once; update both atoms. 1: twice; update i. */
  int32_t layout;
  int32_t pad_to; /* Verlet rows are filled up with an empty slot to a multiple of 2, 4, 8 or 16. */
  int32_t offsets; /* 1: a Verlet list holds slot * stride, as for our kernels. 0: slots. */
  int32_t tile_i;  /* Required for a cluster list: each 1, 2, 4, 8 or 16, and at most 64 pairs. */
  int32_t tile_j;

  /* Required: adds the force of every pair inside the cutoff. This is what is timed.
   * With --threads N our lists come in N parts, each with a work of its own, and N threads call
   * at once. */
  void (*forces)(const forcebench_work* work);
  /* The same with energy and virial. `forcebench md` needs it. */
  void (*forces_and_totals)(const forcebench_work* work, forcebench_totals* totals);
  /* Called whenever a list is due, after ours is built. Atoms may since have changed their order
   * and number. Until the next call none moves further than (list_radius - cutoff) / 2.
   * Returns null, or why the kernel cannot run this system. */
  const char* (*prepare)(forcebench_work* work);
  /* Frees a state that is not null. */
  void (*release)(void* state);
} forcebench_kernel;

/* The one function that a plug-in defines: its kernels, from index 0 on, and null past the last. */
#if defined(__GNUC__)
__attribute__((visibility("default")))
#endif
const forcebench_kernel*
forcebench_plugin(int32_t index);

#ifdef __cplusplus
}
#endif

#endif
