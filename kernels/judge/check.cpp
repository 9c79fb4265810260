#include "kernels/judge/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "kernels/host/arithmetic_mode.hpp"
#include "kernels/reference/resolution.hpp"
#include "systems/core/random.hpp"

namespace forcebench {
namespace {

// What a right kernel may differ by; docs/checking.md derives it.
struct Allowance {
  std::vector<double> edge_force;  // By atom: the pairs that may fall on either side of the cutoff.
  Totals totals;
  double distance = 0;  // The error in a pair's distance that stands for all other errors.

  double of_force(std::size_t atom, const Reference& reference) const {
    return edge_force[atom] + reference.stiffness[atom] * distance;
  }
};

Allowance allowance_for(const KernelInfo& info, const System& system, const Resolution& resolution,
                        const Reference& reference) {
  Allowance allowance;
  allowance.distance =
      resolution.rounding + (info.approximation_error + info.model_error) * resolution.longest_pair;

  // The totals add one term per atom in f64. On a lattice those roundings all lean one way.
  const double summation = static_cast<double>(reference.force.size()) *
                           (std::numeric_limits<double>::epsilon() / 2) *
                           reference.neighbour_distance;
  allowance.totals = {reference.totals_stiffness.energy * (allowance.distance + summation),
                      reference.totals_stiffness.virial * (allowance.distance + summation)};

  allowance.edge_force.assign(reference.force.size(), 0.0);
  for (const EdgePair& pair : reference.edge_pairs) {
    if (pair.gap > resolution.rounding) continue;
    for (const std::uint32_t atom : {pair.i, pair.j}) {
      if (atom < allowance.edge_force.size()) allowance.edge_force[atom] += pair.force;
    }
    allowance.totals.energy += pair.energy;
    allowance.totals.virial += pair.virial;
  }
  allowance.totals = {system.sum_over_ranks(allowance.totals.energy),
                      system.sum_over_ranks(allowance.totals.virial)};
  return allowance;
}

// Over the whole system.
struct ForceScales {
  double rms;
  double least;  // The RMS force of a displacement of 0.1%.

  ForceScales(const System& system, const Reference& reference) {
    double force_squared = 0;
    double stiffness_squared = 0;
    for (std::size_t i = 0; i < reference.force.size(); ++i) {
      force_squared += dot(reference.force[i], reference.force[i]);
      stiffness_squared += reference.stiffness[i] * reference.stiffness[i];
    }
    const double move = 1e-3 * reference.neighbour_distance;
    const auto atoms = static_cast<double>(std::max<std::size_t>(system.atom_count(), 1));
    rms = std::sqrt(system.sum_over_ranks(force_squared) / atoms);
    least = std::sqrt(system.sum_over_ranks(move * move * stiffness_squared) / atoms);
  }
};

// Infinite if either side is not finite, so that no comparison can pass a NaN.
double error_of(double difference) {
  return std::isfinite(difference) ? std::abs(difference) : std::numeric_limits<double>::infinity();
}

bool within(double error, double allowed) { return std::isfinite(error) && error <= allowed; }

std::string to_text(const Vec3& v) {
  return fmt::format("({:.9g}, {:.9g}, {:.9g})", v.x, v.y, v.z);
}

void compare_forces(std::string_view evaluation, const Kernel& kernel, const System& system,
                    const Reference& reference, const Allowance& allowance, CheckResult& result) {
  constexpr double unset = std::numeric_limits<double>::quiet_NaN();
  std::vector<Vec3> forces(system.atoms.size(), {unset, unset, unset});
  kernel.get_forces(0, forces);

  const ForceScales scales(system, reference);
  const double scale = std::max(scales.rms, scales.least);
  std::size_t wrong_atoms = 0;
  std::size_t worst = 0;
  double worst_error = 0;
  double worst_allowed = 0;
  for (std::size_t i = 0; i < forces.size(); ++i) {
    const double error = error_of(norm(forces[i] - reference.force[i]));
    const double beyond_edge = error - allowance.edge_force[i];
    if (beyond_edge > 0) result.force_error = std::max(result.force_error, beyond_edge / scale);

    const double allowed = allowance.of_force(i, reference);
    if (within(error, allowed)) continue;
    if (wrong_atoms++ == 0 || error > worst_error) {
      worst = i;
      worst_error = error;
      worst_allowed = allowed;
    }
  }
  if (wrong_atoms == 0 || !result.passed()) return;
  result.failure = fmt::format(
      "{}: the force on atom {} is {} but should be {}: off by {:.2e}, allowed {:.2e}; wrong on {} "
      "of {} atoms",
      evaluation, system.atoms.id[worst], to_text(forces[worst]), to_text(reference.force[worst]),
      worst_error, worst_allowed, wrong_atoms, forces.size());
  result.wrong_forces = std::move(forces);
}

void compare_total(std::string_view name, double value, double expected, double allowed,
                   CheckResult& result) {
  const double error = error_of(value - expected);
  if (within(error, allowed) || !result.passed()) return;
  result.failure = fmt::format("the {} is {} but should be {}: off by {:.2e}, allowed {:.2e}", name,
                               value, expected, error, allowed);
  result.wrong_total_ratio = value / expected;
}

}  // namespace

CheckResult check_kernel(const KernelInfo& info, Kernel& kernel, const System& system,
                         const Reference& reference) {
  const Resolution resolution = Resolution::of(system, info.precision);
  const Allowance allowance = allowance_for(info, system, resolution, reference);
  CheckResult result;

  // The second evaluation exposes a kernel that does not clear its forces.
  for (const std::string_view evaluation : {"forces only", "forces only, repeated"}) {
    in_kernel_mode([&] { kernel.compute_forces(); });
    compare_forces(evaluation, kernel, system, reference, allowance, result);
  }
  for (int repeat = 0; info.has_totals && repeat < 2; ++repeat) {
    const Totals totals = in_kernel_mode([&] { return kernel.compute_forces_and_totals(); });
    compare_forces("forces with totals", kernel, system, reference, allowance, result);
    compare_total("energy", totals.energy, reference.totals.energy, allowance.totals.energy,
                  result);
    compare_total("virial", totals.virial, reference.totals.virial, allowance.totals.virial,
                  result);
  }

  if (info.edited_loop_ran != nullptr && *info.edited_loop_ran == 0)
    result.failure = "this system runs another of the kernel's loops, not the edited one";
  if (!result.passed() && resolution.capped) {
    result.failure += fmt::format(" (the atoms are spread too widely for {} to resolve a pair)",
                                  name_of(info.precision));
  }
  return result;
}

CheckResult check_last_forces(const KernelInfo& info, const Kernel& kernel, const System& system,
                              const Reference& reference) {
  const Resolution resolution = Resolution::of(system, info.precision);
  CheckResult result;
  compare_forces("after being timed", kernel, system, reference,
                 allowance_for(info, system, resolution, reference), result);
  return result;
}

std::vector<double> allowed_force_errors(const KernelInfo& info, const System& system,
                                         const Reference& reference) {
  const Allowance allowance =
      allowance_for(info, system, Resolution::of(system, info.precision), reference);
  std::vector<double> allowed(reference.force.size());
  for (std::size_t i = 0; i < allowed.size(); ++i) allowed[i] = allowance.of_force(i, reference);
  return allowed;
}

std::string check_pair_count(std::uint64_t computed_pairs, const Reference& reference) {
  if (computed_pairs + reference.edge_pairs.size() >= reference.useful_pairs) return {};
  return fmt::format("impossible: it computes {} pairs, but {} are inside the cutoff",
                     computed_pairs, reference.useful_pairs);
}

bool forces_cancel(const System& system, const Reference& reference) {
  const ForceScales scales(system, reference);
  return scales.rms < scales.least;
}

Displaced Displaced::from(const System& system, const Reference& reference) {
  Displaced displaced{.system = system, .reference = {}};
  Random random(1);
  for (Vec3& position : displaced.system.atoms.position)
    position +=
        0.1 * reference.neighbour_distance * (random.uniform_vector() - Vec3{0.5, 0.5, 0.5});
  displaced.system.box.wrap(displaced.system.atoms.position);
  displaced.reference = compute_reference(displaced.system);
  return displaced;
}

CheckResult Displaced::check(const KernelInfo& info, Kernel& kernel) const {
  in_kernel_mode([&] { kernel.search(system); });
  CheckResult result = check_kernel(info, kernel, system, reference);
  if (!result.passed()) result.failure = "with the atoms displaced: " + result.failure;
  return result;
}

}  // namespace forcebench
