#pragma once

#include "kernels/judge/check.hpp"

namespace forcebench::plugin {

// The check of a plug-in. Beyond that of our kernels, it watches the plug-in's conduct, and moves
// the atoms under the ready list, which exposes whatever has been kept from an earlier call.
class Trial {
 public:
  // Both must outlive it.
  Trial(const System& system, const Reference& reference);

  // Each takes a plug-in's kernel with the system's list and positions, and leaves it so.
  CheckResult check(const KernelInfo& info, Kernel& kernel) const;
  // Forces only, for a kernel that has just been timed.
  CheckResult check_again(const KernelInfo& info, Kernel& kernel) const;

 private:
  CheckResult check_moved(const KernelInfo& info, Kernel& kernel) const;
  CheckResult explained(CheckResult result, const KernelInfo& info, bool is_moved) const;

  const System& system_;
  const Reference& reference_;
  System moved_;
  Reference moved_reference_;
};

}  // namespace forcebench::plugin
