#pragma once

// What the force loops of all families ask of the compiler, and their software pipeline.

// Portable and sanitized code is not timed, and inlining doubles its compile time.
#if defined(FORCEBENCH_EMULATED_LANES) || defined(__SANITIZE_ADDRESS__)
#define FORCEBENCH_FLATTEN
#define FORCEBENCH_UNROLL
#else
#define FORCEBENCH_FLATTEN [[gnu::flatten]]
#define FORCEBENCH_UNROLL _Pragma("GCC unroll 8")
#endif

// For a loop over lanes whose body is large or rarely run.
#define FORCEBENCH_KEEP_LOOP _Pragma("GCC unroll 1")

namespace forcebench::FORCEBENCH_ISA {

// In the loops, structs of registers are not const: GCC would then keep them in memory.

// Begins each step before it finishes the one before, so that the new step's loads overlap the old
// one's arithmetic and stores. Two steps a trip spare copying one to the other.
template <class Step>
void run_pipelined(Step current, auto has_next, auto begin_next, auto finish) {
  while (has_next()) {
    Step other = begin_next();
    finish(current);
    if (!has_next()) {
      current = other;
      break;
    }
    current = begin_next();
    finish(other);
  }
  finish(current);
}

}  // namespace forcebench::FORCEBENCH_ISA
