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

bool has_one_type(const LennardJones& lj) {
  return lj.follows_rule() && all_equal(lj.epsilon) && all_equal(lj.sigma);
}

std::pair<double, double> scale_and_offset(const LennardJones& lj, std::size_t a, std::size_t b) {
  const auto [epsilon, sigma] = lj.epsilon_and_sigma(a, b);
  const long double sigma6 = std::pow(sigma, 6);
  const long double repulsion = 48 * epsilon * sigma6 * sigma6;
  if (repulsion == 0) return {0, 0};
  const long double scale = std::pow(repulsion, 1.0L / 7);
  return {scale, scale * scale * scale / (2 * sigma6)};
}

cluster::TileSetup as_mixture(const LennardJones& lj, double cutoff, LjConstants& constants) {
  const bool geometric = lj.mixing == Mixing::geometric;
  constants = {.sigma_product = geometric ? 1.0 : 0.0,
               .sigma_mean = geometric ? 0 : 0.5,
               .shift = lj.shifted ? 1 / (cutoff * cutoff) : 0};
  cluster::TileSetup setup{.model = 1, .cutoff_squared = cutoff * cutoff, .constants = &constants};
  auto& by_type = setup.arrays.emplace_back();
  for (std::size_t type = 0; type < lj.sigma.size(); ++type) {
    by_type.push_back({geometric ? std::sqrt(lj.sigma[type]) : lj.sigma[type],
                       std::sqrt(48 * lj.epsilon[type]), 0});
  }
  return setup;
}

double squared_cutoff(const LennardJones& lj, std::size_t a, std::size_t b, double longest) {
  const double cutoff =
      std::min(longest, lj.own_cutoff(static_cast<std::int32_t>(a), static_cast<std::int32_t>(b)));
  return cutoff * cutoff;
}

}  // namespace

cluster::TileSetup tiles_by_pair(const LennardJones& lj, double cutoff, LjConstants& constants) {
  constants = {.shift = lj.shifted ? 1.0 : 0.0};
  const std::size_t types = lj.sigma.size();
  cluster::TileSetup setup{.cutoff_squared = cutoff * cutoff,
                           .constants = &constants,
                           .type_has_lj = std::vector<std::uint8_t>(types, 1)};
  for (std::size_t a = 0; a < types; ++a) {
    auto& by_type = setup.arrays.emplace_back();
    for (std::size_t b = 0; b < types; ++b) {
      const auto [scale, offset] = scale_and_offset(lj, a, b);
      by_type.push_back({scale, offset, squared_cutoff(lj, a, b, cutoff)});
    }
  }
  return setup;
}

PairTable tabulate(const System& system) {
  const auto& lj = system.potential.as<LennardJones>();
  const std::size_t types = has_one_type(lj) ? 1 : system.type_count();
  PairTable table{.cutoff = system.cutoff, .type_count = types, .shifted = lj.shifted};
  const bool own_cutoffs = std::ranges::any_of(
      lj.pairs.entries, [&](const auto& pair) { return pair.cutoff < system.cutoff; });
  for (std::size_t entry = 0; entry < types * types; ++entry) {
    const auto [scale, offset] = scale_and_offset(lj, entry / types, entry % types);
    table.entries.insert(table.entries.end(), {scale, offset});
    if (own_cutoffs) {
      table.entries.insert(table.entries.end(),
                           {0, squared_cutoff(lj, entry / types, entry % types, system.cutoff)});
    }
  }
  return table;
}

cluster::TileSetup set_up_tiles(const System& system, const cluster::CompiledVariant& row,
                                cluster::TileStore& store) {
  const auto& lj = system.potential.as<LennardJones>();
  auto& constants = store.get<LjConstants>();
  if (!lj.follows_rule() || (lj.shifted && row.variant.always_totals)) {
    cluster::TileSetup setup = tiles_by_pair(lj, system.cutoff, constants);
    setup.model = 2;
    return setup;
  }
  if (!has_one_type(lj)) return as_mixture(lj, system.cutoff, constants);
  std::tie(constants.scale, constants.offset) = scale_and_offset(lj, 0, 0);
  constants.shift = lj.shifted ? constants.scale / (system.cutoff * system.cutoff) : 0;
  if (!row.variant.overflows)
    return {.cutoff_squared = system.cutoff * system.cutoff, .constants = &constants};

  const auto scaled = OverflowUnits::of(constants, system.cutoff, row.precision);
  // That loop compares with the cutoff.
  if (!scaled) return as_mixture(lj, system.cutoff, constants);
  constants = scaled->constants;
  const double stored_cutoff = system.cutoff * scaled->units.per_length;
  if (lj.shifted) constants.shift = constants.scale / stored_cutoff / stored_cutoff;
  const double largest = row.precision == Precision::f64 ? std::numeric_limits<double>::max()
                                                         : std::numeric_limits<float>::max();
  return {.cutoff_squared = std::numeric_limits<double>::infinity(),
          .constants = &constants,
          .units = scaled->units,
          .unused_position = largest / 2};
}

}  // namespace forcebench::lj
