#pragma once

#include "benchmarks/md/options.hpp"
#include "dynamics/simulation.hpp"

namespace forcebench {

// --trace: writes PREFIX_STEP.out for each list of a run.
class TraceRecorder {
 public:
  // Proves that the first file can be written. Throws InputError.
  explicit TraceRecorder(const MdOptions& options);

  // Writes the kernel's list if it is a new one.
  void record(Simulation& simulation, long step);

 private:
  std::string path_of(long step) const;

  const MdOptions& options_;
  long lists_seen_ = 0;
};

}  // namespace forcebench
