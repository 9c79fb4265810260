#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "potentials/eam/file.hpp"
#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"

namespace forcebench {
namespace {

enum Table : std::size_t { embedding, charge, density };

// The coarsest spacing, out to the furthest end but for one step.
struct Grid {
  double spacing = 0, end = 0;

  void cover(double own_spacing, std::size_t values) {
    spacing = std::max(spacing, own_spacing);
    end = std::max(end, own_spacing * static_cast<double>(values - 1));
  }
  std::size_t count() const { return static_cast<std::size_t>(std::lround(end / spacing)); }

  // By the cubic through the four nearest values. Past its end, a table keeps its last value.
  Eam::Values resampled(const Eam::Values& values, double own_spacing) const {
    Eam::Values result(count());
    for (std::size_t m = 0; m < result.size(); ++m) {
      const double place = static_cast<double>(m) * spacing / own_spacing;
      const double k = std::clamp(std::floor(place), 1.0, static_cast<double>(values.size() - 3));
      const double p = std::min(place - k, 2.0);
      const double* v = &values[static_cast<std::size_t>(k) - 1];
      result[m] = -p * (p - 1) * (p - 2) / 6 * v[0] + (p * p - 1) * (p - 2) / 2 * v[1] -
                  p * (p + 1) * (p - 2) / 2 * v[2] + p * (p * p - 1) / 6 * v[3];
    }
    return result;
  }
};

}  // namespace

EamFile mix_funcfl(std::span<const EamFile> files, std::string_view source) {
  Grid by_density, by_distance;
  EamFile alloy;
  for (const EamFile& file : files) {
    by_density.cover(file.eam.density_spacing, file.own_tables[embedding].size());
    by_distance.cover(file.eam.distance_spacing, file.own_tables[density].size());
    alloy.cutoff = std::max(alloy.cutoff, file.cutoff);
    alloy.mass.push_back(file.mass[0]);
    const std::string& name = file.elements[0];
    const bool is_new = !name.empty() && std::ranges::count(alloy.elements, name) == 0;
    alloy.elements.push_back(is_new ? name : fmt::format("{}({})", name, alloy.mass.size()));
  }
  if (files.size() > max_elements ||
      std::min(by_density.count(), by_distance.count()) < Eam::fewest_values ||
      files.size() * files.size() * by_distance.count() > max_pair_table_values)
    throw InputError(fmt::format("{}: the alloy's tables are outside the limits", source));

  EamTables& eam = alloy.eam;
  eam.density_spacing = by_density.spacing;
  eam.distance_spacing = by_distance.spacing;
  std::vector<Eam::Values> charges;
  for (const EamFile& file : files) {
    const std::vector<Eam::Values>& own = file.own_tables;
    eam.embedding.push_back(by_density.resampled(own[embedding], file.eam.density_spacing));
    eam.density.push_back(by_distance.resampled(own[density], file.eam.distance_spacing));
    charges.push_back(by_distance.resampled(own[charge], file.eam.distance_spacing));
  }
  for (const Eam::Values& first : charges) {
    for (const Eam::Values& second : charges) {
      Eam::Values& pair = eam.pair_times_r.emplace_back(first);
      for (std::size_t m = 0; m < pair.size(); ++m) pair[m] *= hartree_times_bohr * second[m];
    }
  }
  return alloy;
}

}  // namespace forcebench
