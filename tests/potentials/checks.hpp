#pragma once

// What the tests of any potential ask.

#include "kernels/registry/registry.hpp"
#include "tests/kernels/expect_right.hpp"
#include "tests/kernels/many_body_systems.hpp"
#include "tests/systems/support.hpp"

namespace forcebench {

inline void expect_every_kernel_right(const System& system) {
  const Reference reference = compute_reference(system);
  ASSERT_FALSE(runnable_kernels(system).empty());
  for (const KernelInfo* info : runnable_kernels(system)) {
    const auto kernel = info->make();
    kernel->search(system);
    expect_right(*info, *kernel, system, reference);
    EXPECT_GE(kernel->computed_pairs(), reference.useful_pairs) << info->name();
  }
}

// Of the reference's forces and virial.
inline void expect_slopes_of_the_energy(const System& system) {
  constexpr double step = 1e-5;
  const auto slope = [&](auto move) {
    System ahead = system, behind = system;
    move(ahead, step);
    move(behind, -step);
    return (compute_reference(ahead).totals.energy - compute_reference(behind).totals.energy) /
           (2 * step);
  };
  const Reference reference = compute_reference(system);
  for (int atom = 0; atom < 4; ++atom) {
    const int axis = atom % 3;
    EXPECT_NEAR(-slope([&](System& moved, double by) { moved.atoms.position[atom][axis] += by; }),
                reference.force[atom][axis], 1e-6);
  }
  const auto swell = [](System& moved, double by) {
    for (Vec3& position : moved.atoms.position) position += by * position;
    for (Vec3& edge : moved.box.edges) edge += by * edge;
  };
  EXPECT_NEAR(-slope(swell), reference.totals.virial, 1e-5 * std::abs(reference.totals.virial));
}

// `changed` is the system with a parameter a little off.
inline void expect_the_check_to_notice(const System& system, const System& changed) {
  const KernelInfo& info = default_kernel(system, Precision::f32);
  const auto kernel = info.make();
  kernel->search(changed);
  EXPECT_FALSE(check_kernel(info, *kernel, changed, compute_reference(system)).passed());
}

using Lines = std::vector<std::string>;

// The same atoms and cutoff, with a pair potential from these uses of --pair-coeff.
inline System with_pairs(System system, std::string_view potential, const Lines& lines) {
  const PotentialKind& kind = find_potential(potential);
  SystemSelection selection;
  selection.words["--pair-coeff"] = lines;
  selection.cutoff = system.cutoff;
  const double skin = system.skin;
  kind.set_defaults(system);
  system.cutoff = *selection.cutoff;
  system.skin = skin;
  kind.apply_options(selection, system);
  return system;
}

inline System with_type_count(System system, std::size_t count) {
  system.mass.assign(count, 1);
  for (std::size_t atom = 0; atom < system.atoms.size(); ++atom)
    system.atoms.type[atom] = atom * 7 % 11 % count;
  return system;
}

// The atoms are about 1 apart. `unlike` sets some pairs of the types 1 to 3 anew.
inline void expect_right_on_hard_systems(std::string_view potential, const std::string& values,
                                         Lines unlike) {
  for (const NamedSystem& hard : hard_systems()) {
    SCOPED_TRACE(hard.name);
    expect_every_kernel_right(with_pairs(hard.make(), potential, {"* * " + values}));
  }
  // Tiles blend in the values of a few types, and look up those of many.
  unlike.insert(unlike.begin(), "* * " + values);
  for (const std::size_t count : {3, 7}) {
    const System mixture = with_type_count(skewed(shaken_lattice(3)), count);
    expect_every_kernel_right(with_pairs(mixture, potential, unlike));
  }
}

}  // namespace forcebench
