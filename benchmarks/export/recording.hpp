#pragma once

#include "benchmarks/export/small_system.hpp"

namespace forcebench {

// One evaluation of a kernel, in the form that replay.cpp reads.
struct Recording {
  std::vector<LoopCall> calls;
  std::string input;     // The views of the calls, and all memory that they lead to.
  std::string expected;  // The reference's forces.
};

// Runs none of the kernel's timed loops, so that one which this build gets wrong leaves no mark.
// Throws InputError if the kernel cannot be recorded.
Recording record(const KernelInfo& info, const SmallSystem& small);

}  // namespace forcebench
