#include "kernels/plugin/trial.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/host/arithmetic_mode.hpp"
#include "kernels/plugin/hints.hpp"
#include "kernels/plugin/plugin_kernel.hpp"
#include "systems/core/random.hpp"

namespace forcebench::plugin {
namespace {

// Of the cutoff. A system with less has no room to move in, and is searched again with this.
constexpr double least_skin = 0.02;

CheckResult check_conduct(Kernel& kernel) {
  auto& own = dynamic_cast<PluginKernel&>(kernel);
  return {.failure = in_kernel_mode([&] { return own.misconduct(); })};
}

}  // namespace

Trial::Trial(const System& system, const Reference& reference)
    : system_(system), reference_(reference), moved_(system) {
  moved_.skin = std::max(system.skin, least_skin * system.cutoff);
  // No atom leaves this cube, whose corners are less than half of the skin from its centre.
  const double side = std::min(0.1 * reference.neighbour_distance, 0.55 * moved_.skin);
  Random random(1);
  for (Vec3& position : moved_.atoms.position)
    position += side * (random.uniform_vector() - Vec3{0.5, 0.5, 0.5});
  moved_reference_ = compute_reference(moved_);
}

CheckResult Trial::check(const KernelInfo& info, Kernel& kernel) const {
  if (CheckResult conduct = check_conduct(kernel); !conduct.passed()) return conduct;
  CheckResult result = check_kernel(info, kernel, system_, reference_);
  if (!result.wrong_forces.empty()) return explained(result, info, false);
  // On a lattice only the moved atoms have forces, which tell more than a wrong total does.
  CheckResult moved = check_moved(info, kernel);
  if (!moved.wrong_forces.empty()) return moved;
  if (!result.passed()) return explained(result, info, false);
  if (!moved.passed()) return moved;
  // A kernel with a list of its own need not count its pairs.
  if (const std::uint64_t pairs = kernel.computed_pairs(); pairs > 0)
    result.failure = check_pair_count(pairs, reference_);
  return result;
}

CheckResult Trial::check_moved(const KernelInfo& info, Kernel& kernel) const {
  const bool needs_wider_list = moved_.skin > system_.skin;
  if (needs_wider_list) {
    System wider = system_;
    wider.skin = moved_.skin;
    in_kernel_mode([&] { kernel.search(wider); });
  }
  kernel.set_positions(0, moved_.atoms.position);
  const CheckResult result = check_kernel(info, kernel, moved_, moved_reference_);
  if (needs_wider_list) in_kernel_mode([&] { kernel.search(system_); });
  kernel.set_positions(0, system_.atoms.position);
  return explained(result, info, true);
}

CheckResult Trial::check_again(const KernelInfo& info, Kernel& kernel) const {
  CheckResult result = check_last_forces(info, kernel, system_, reference_);
  if (!result.passed()) return explained(result, info, false);
  if (moved_.skin == system_.skin) {
    kernel.set_positions(0, moved_.atoms.position);
    in_kernel_mode([&] { kernel.compute_forces(); });
    result = explained(check_last_forces(info, kernel, moved_, moved_reference_), info, true);
    kernel.set_positions(0, system_.atoms.position);
  }
  return result.passed() ? check_conduct(kernel) : result;
}

CheckResult Trial::explained(CheckResult result, const KernelInfo& info, bool is_moved) const {
  if (result.passed()) return result;
  std::string hint = is_moved ? hint_for(result, info, moved_, moved_reference_, reference_.force)
                              : hint_for(result, info, system_, reference_);
  if (is_moved) result.failure = "with the atoms moved: " + result.failure;
  if (is_moved && hint.empty() && !result.wrong_forces.empty() &&
      !forces_cancel(system_, reference_)) {
    hint =
        "it was right before they moved; a list must reach to list_radius, and no position or "
        "distance may be cached";
  }
  if (!hint.empty()) result.failure += ". Hint: " + hint;
  return result;
}

}  // namespace forcebench::plugin
