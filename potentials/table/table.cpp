#include "potentials/table/table.hpp"

#include <fmt/format.h>

#include <map>

#include "systems/core/error.hpp"

namespace forcebench {
namespace table {
namespace {

// A kernel finds a row's place in its own arithmetic, which may be f32.
constexpr std::size_t max_rows = std::size_t{1} << 24;

void append_rows(std::span<const Grid::Node> nodes, std::vector<double>& rows) {
  rows.insert(rows.end(), 4, std::numeric_limits<double>::quiet_NaN());
  for (std::size_t k = 0; k + 1 < nodes.size(); ++k) {
    const Grid::Node &a = nodes[k], &b = nodes[k + 1];
    const double rise = b.value - a.value;
    rows.insert(rows.end(),
                {a.value, a.slope, 3 * rise - 2 * a.slope - b.slope, a.slope + b.slope - 2 * rise});
  }
  // Rounding may put a pair inside the cutoff just past the last point.
  rows.insert(rows.end(), {nodes.back().value, nodes.back().slope, 0.0, 0.0});
}

}  // namespace
}  // namespace table

void Tabulated::resample(const table::Resampling& resampling) {
  std::map<std::pair<const table::Section*, double>, Values> done;
  std::vector<double> forces, energies;
  for (auto& pair : pairs.entries) {
    const auto [place, is_new] =
        done.try_emplace({pair.values.section.get(), pair.cutoff}, pair.values);
    Values& values = place->second;
    if (is_new) {
      values.grid =
          std::make_shared<table::Grid>(table::Grid::of(*values.section, pair.cutoff, resampling));
      if (forces.size() / 4 + values.grid->energy.size() >= table::max_rows) {
        throw InputError(
            fmt::format("the tables have more than {} points in all; give fewer "
                        "--table-points",
                        table::max_rows));
      }
      values.first_value = forces.size();
      table::append_rows(values.grid->force_over_r, forces);
      table::append_rows(values.grid->energy, energies);
    }
    pair.values = values;
  }
  force_rows = std::make_shared<std::vector<double>>(std::move(forces));
  energy_rows = std::make_shared<std::vector<double>>(std::move(energies));
}

}  // namespace forcebench
