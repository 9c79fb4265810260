#include "potentials/lj/self_test.hpp"

#include <bit>
#include <cmath>

#include "kernels/host/arithmetic_mode.hpp"
#include "kernels/interface/forwarding_kernel.hpp"
#include "potentials/lj/lj.hpp"

namespace forcebench {
namespace {

// By their bits, so that no compiler can reason them away.
double from_bits(std::uint64_t bits) {
  const volatile std::uint64_t hidden = bits;
  return std::bit_cast<double>(static_cast<std::uint64_t>(hidden));
}
double hidden_nan() { return from_bits(0x7ff8'0000'0000'0000); }
double hidden_infinity() { return from_bits(0x7ff0'0000'0000'0000); }

const char* fault_of_arithmetic() {
  if (std::isfinite(hidden_nan()) || std::isfinite(hidden_infinity()))
    return "it takes NaN or infinity for a finite number";
  if (flushes_subnormals()) return "it flushes subnormal numbers to zero";
  const volatile double hidden_large = 0x1p60;
  const double large = hidden_large;
  const volatile double hidden_one = 1;
  const double one = hidden_one;
  if ((one + large) - large != 0) return "it reorders sums";
  if (std::bit_cast<std::uint64_t>(one * 0.1) != 0x3fb9'9999'9999'999a)
    return "its constants are rounded to single precision";
  return nullptr;
}

// The plain kernel, with factors on one atom's force and on the energy.
class SpoiledKernel final : public ForwardingKernel {
 public:
  SpoiledKernel(double on_force, double on_energy)
      : ForwardingKernel(LennardJones().plain_kernel().make()),
        on_force_(on_force),
        on_energy_(on_energy) {}

  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    ForwardingKernel::get_forces(first_atom, forces);
    forces.back().x *= on_force_;
  }
  Totals compute_forces_and_totals() override {
    const Totals right = ForwardingKernel::compute_forces_and_totals();
    return {right.energy * on_energy_, right.virial};
  }

 private:
  double on_force_, on_energy_;
};

// Two sigma apart, so that the energy and the force are exact in binary.
constexpr double dimer_energy = 4 * (0x1p-12 - 0x1p-6);
constexpr double dimer_force = 24 * (2 * 0x1p-13 - 0x1p-7);

System dimer() {
  System system;
  system.potential = LennardJones();
  system.box = Box::orthogonal({8, 8, 8}, true);
  system.atoms.add({1, 1, 1}, {}, 0);
  system.atoms.add({3, 1, 1}, {}, 0);
  return system;
}

}  // namespace

std::string find_fault_of_judge(const KernelCheck& check) {
  if (const char* fault = fault_of_arithmetic()) return fault;
  const System system = dimer();
  const Reference reference = compute_reference(system);
  if (reference.useful_pairs != 1 || reference.totals.energy != dimer_energy ||
      reference.force[1] != Vec3{dimer_force, 0, 0})
    return "the reference is wrong for two atoms";

  const auto passes = [&](double on_force, double on_energy) {
    SpoiledKernel kernel(on_force, on_energy);
    kernel.search(system);
    return check(LennardJones().plain_kernel(), kernel, system, reference).passed();
  };
  constexpr double slightly_off = 1 + 0x1p-36;
  if (!passes(1, 1)) return "the check fails a right kernel";
  if (passes(hidden_nan(), 1) || passes(1, hidden_nan())) return "the check passes a NaN";
  if (passes(hidden_infinity(), 1)) return "the check passes an infinite force";
  if (passes(slightly_off, 1)) return "the check passes a wrong force";
  if (passes(1, slightly_off)) return "the check passes a wrong energy";
  return {};
}

}  // namespace forcebench
