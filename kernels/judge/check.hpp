#pragma once

#include <string>

#include "kernels/interface/kernel_info.hpp"
#include "kernels/reference/reference.hpp"

namespace forcebench {

struct CheckResult {
  double force_error = 0;  // The worst atom's error over the RMS force.
  std::string failure;  // Empty if the kernel is right; else names the atom or total, and values.
  // What was wrong: all forces of that evaluation, or else a total, over its right value.
  std::vector<Vec3> wrong_forces{};
  double wrong_total_ratio = 1;

  bool passed() const { return failure.empty(); }
};

// Evaluates both forms of a kernel on its ready list and compares them with the reference, which
// must hold the atoms in the order of `system`.
CheckResult check_kernel(const KernelInfo& info, Kernel& kernel, const System& system,
                         const Reference& reference);

// Compares the forces that the kernel's last evaluation left.
CheckResult check_last_forces(const KernelInfo& info, const Kernel& kernel, const System& system,
                              const Reference& reference);

// By atom: how far from the reference the check lets its force be.
std::vector<double> allowed_force_errors(const KernelInfo& info, const System& system,
                                         const Reference& reference);

// Empty unless the kernel claims to have done less than the work.
std::string check_pair_count(std::uint64_t computed_pairs, const Reference& reference);

// True if the forces are too weak to tell a right kernel from one that gives none.
bool forces_cancel(const System& system, const Reference& reference);

// A system whose atoms are moved at random, by a few percent of their distance.
struct Displaced {
  System system;
  Reference reference;

  static Displaced from(const System& system, const Reference& reference);
  // Leaves the kernel with this system's list.
  CheckResult check(const KernelInfo& info, Kernel& kernel) const;
};

}  // namespace forcebench
