#include "potentials/lj/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <tuple>
#include "potentials/lj/lj.hpp"
#include "potentials/lj/overflow_units.hpp"

namespace forcebench::lj {
namespace {

bool all_equal(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end();
}

bool has_one_type(const LennardJones& lj) { return all_equal(lj.epsilon) && all_equal(lj.sigma); }

std::pair<double, double> scale_and_offset(const LennardJones& lj, std::size_t a, std::size_t b) {
  // In long double, because the force takes the seventh power of the scale.
  const long double sigma_a = lj.sigma[a];
  const long double sigma = lj.mixing == Mixing::geometric ? std::sqrt(sigma_a * lj.sigma[b])
                                                           : (sigma_a + lj.sigma[b]) / 2;
  const long double sigma6 = std::pow(sigma, 6);
  const long double repulsion =
      48 * std::sqrt(static_cast<long double>(lj.epsilon[a]) * lj.epsilon[b]) * sigma6 * sigma6;
  if (repulsion == 0) return {0, 0};
  const long double scale = std::pow(repulsion, 1.0L / 7);
  return {scale, scale * scale * scale / (2 * sigma6)};
}

cluster::TileSetup as_mixture(const LennardJones& lj, double cutoff, LjConstants& constants) {
  const bool geometric = lj.mixing == Mixing::geometric;
  constants = {.sigma_product = geometric ? 1.0 : 0.0, .sigma_mean = geometric ? 0 : 0.5};
  cluster::TileSetup setup{.model = 1, .cutoff_squared = cutoff * cutoff, .constants = &constants};
  auto& by_type = setup.arrays.emplace_back();
  for (std::size_t type = 0; type < lj.sigma.size(); ++type) {
    by_type.push_back({geometric ? std::sqrt(lj.sigma[type]) : lj.sigma[type],
                       std::sqrt(48 * lj.epsilon[type]), 0});
  }
  return setup;
}

}  // namespace

PairTable tabulate(const System& system) {
  const auto& lj = system.potential.as<LennardJones>();
  const std::size_t types = has_one_type(lj) ? 1 : system.type_count();
  PairTable table{.cutoff = system.cutoff, .type_count = types};
  for (std::size_t entry = 0; entry < types * types; ++entry) {
    const auto [scale, offset] = scale_and_offset(lj, entry / types, entry % types);
    table.entries.insert(table.entries.end(), {scale, offset});
  }
  return table;
}

cluster::TileSetup set_up_tiles(const System& system, const cluster::CompiledVariant& row,
                                cluster::TileStore& store) {
  const auto& lj = system.potential.as<LennardJones>();
  auto& constants = store.get<LjConstants>();
  if (!has_one_type(lj)) return as_mixture(lj, system.cutoff, constants);
  std::tie(constants.scale, constants.offset) = scale_and_offset(lj, 0, 0);
  if (!row.variant.overflows)
    return {.cutoff_squared = system.cutoff * system.cutoff, .constants = &constants};

  const auto scaled = OverflowUnits::of(constants, system.cutoff, row.precision);
  // That loop compares with the cutoff.
  if (!scaled) return as_mixture(lj, system.cutoff, constants);
  constants = scaled->constants;
  const double largest = row.precision == Precision::f64 ? std::numeric_limits<double>::max()
                                                         : std::numeric_limits<float>::max();
  return {.cutoff_squared = std::numeric_limits<double>::infinity(),
          .constants = &constants,
          .units = scaled->units,
          .unused_position = largest / 2};
}

}  // namespace forcebench::lj
