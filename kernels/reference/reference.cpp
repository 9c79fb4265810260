#include "kernels/reference/reference.hpp"

#include "kernels/reference/pair_sum.hpp"

namespace forcebench {
namespace {

Reference reference_for(const System& system, const LennardJones& lj) {
  return sum_over_pairs(system, [&](std::uint32_t i, std::uint32_t j, long double r) {
    const std::int32_t a = system.atoms.type[i];
    const std::int32_t b = system.atoms.type[j];
    long double epsilon = lj.epsilon[a];
    long double sigma = lj.sigma[a];
    if (a != b) {
      epsilon = std::sqrt(epsilon * lj.epsilon[b]);
      sigma = lj.mixing == Mixing::geometric ? std::sqrt(sigma * lj.sigma[b])
                                             : (sigma + lj.sigma[b]) / 2;
    }
    const long double inverse_r = 1 / r;
    const long double s = sigma * inverse_r;
    const long double s6 = (s * s * s) * (s * s * s);
    const long double repulsion = 4 * epsilon * s6 * s6;
    const long double attraction = 4 * epsilon * s6;
    return PairTerms{
        .energy = repulsion - attraction,
        .force = (12 * repulsion - 6 * attraction) * inverse_r,
        .energy_slope = static_cast<double>((12 * repulsion + 6 * attraction) * inverse_r),
        .force_slope = static_cast<double>((12 * 13 * repulsion + 6 * 7 * attraction) * inverse_r *
                                           inverse_r)};
  });
}

}  // namespace

Reference compute_reference(const System& system) {
  return std::visit([&](const auto& parameters) { return reference_for(system, parameters); },
                    system.potential);
}

}  // namespace forcebench
