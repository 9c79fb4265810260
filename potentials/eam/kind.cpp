#include <fmt/format.h>

#include <algorithm>

#include "potentials/eam/file.hpp"
#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/temperature.hpp"
#include "systems/setup/by_element.hpp"
#include "systems/setup/crystal.hpp"
#include "systems/setup/elements.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench::eam {
namespace {

// Takes the parameters of `system.elements`, and with them the cutoff and the masses.
void set_eam(const EamFile& file, std::string_view source, System& system) {
  const ElementChoice choice = ElementChoice::of(system.elements, file.elements, source);
  Eam eam;
  eam.element_of_type = choice.element_of_type;
  eam.density_spacing = file.eam.density_spacing;
  eam.distance_spacing = file.eam.distance_spacing;
  const std::size_t values = choice.used.size() * choice.used.size() * file.eam.density[0].size();
  if (values > max_pair_table_values) {
    throw InputError(fmt::format("{}: {} table values over all pairs are past the limit of {}",
                                 source, values, max_pair_table_values));
  }
  for (const std::size_t i : choice.used) {
    eam.embedding.push_back(file.eam.embedding[i]);
    for (const std::size_t j : choice.used) {
      eam.density.push_back(file.eam.density[file.density_by_pair ? file.eam.pair_index(i, j) : j]);
      eam.pair_times_r.push_back(
          file.eam.pair_times_r[file.eam.pair_index(std::max(i, j), std::min(i, j))]);
    }
  }
  for (std::size_t type = 0; type < system.type_count(); ++type) {
    const std::size_t element = choice.used[choice.element_of_type[type]];
    system.elements[type] = file.elements[element];
    system.mass[type] = file.mass[element];
  }
  system.cutoff = file.cutoff;
  system.potential = std::move(eam);
}

void set_defaults(System& system) { set_metal_defaults(system, 0.005); }

// Files of one element each. They go to the types in their order, unless those have names.
std::optional<EamFile> read_alloy(const SystemSelection& selection,
                                  const std::vector<std::string>& paths, System& system) {
  std::vector<EamFile> files;
  for (const std::string& path : paths) {
    if (files.emplace_back(read_eam(path)).own_tables.empty()) return std::nullopt;
    if (files.back().units_tag != files[0].units_tag && !files.back().units_tag.empty() &&
        !files[0].units_tag.empty())
      throw InputError(fmt::format("{} and {} are in different units", paths[0], path));
  }
  EamFile alloy = mix_funcfl(files, brief_list(paths));
  alloy.units_tag = std::ranges::max(files, {}, &EamFile::units_tag).units_tag;
  const bool is_by_script = selection.sources.contains("--potential-file");
  if (!is_by_script) settle_elements(selection, alloy.elements, system);
  const std::vector<std::string>& given = selection.potential_files;
  if (!std::ranges::all_of(system.elements, &std::string::empty)) return alloy;
  if (given.size() != system.type_count()) return std::nullopt;
  for (std::size_t type = 0; type < given.size(); ++type)
    system.elements[type] = alloy.elements[std::ranges::find(paths, given[type]) - paths.begin()];
  return alloy;
}

void apply_options(const SystemSelection& selection, System& system) {
  if (!has_potential_file(selection)) return;
  std::vector<std::string> paths;
  for (const std::string& path : selection.potential_files) {
    if (std::ranges::count(paths, path) == 0) paths.push_back(path);
  }
  std::optional<EamFile> file;
  if (paths.size() > 1 && selection.file != nullptr) file = read_alloy(selection, paths, system);
  if (!file) {
    paths = {only_potential_file(selection)};
    file = read_eam(paths[0]);
    settle_elements(selection, file->elements, system);
  }
  const double scale = element_energy_scale(file->units_tag, system, paths[0]);
  for (auto* tables : {&file->eam.embedding, &file->eam.pair_times_r}) {
    for (Eam::Values& table : *tables) {
      for (double& value : table) value *= scale;
    }
  }
  set_eam(*file, brief_list(paths), system);
  note_elements(selection, brief_list(paths), system);
  system.account.note(Account::Topic::masses, "", brief_list(paths));
}

System copper_case(const Cells& cells, const Ranks* ranks) {
  System system = cubic_crystal(cells, ranks, 3.615, {"Cu"}, {0});
  set_defaults(system);
  set_eam(copper_parameters(), "the case", system);
  draw_velocities(system, 1600);
  return system;
}

constexpr std::array cases{
    Case{.name = "cu",
         .description = "FCC lattice of 32,000 copper atoms at 1600 K, EAM of Zhou et al. 2004",
         .potential = "eam",
         .is_default = true,
         .default_cells = {20, 20, 20},
         .builder = copper_case},
};

}  // namespace

PotentialKind kind() {
  return {.name = "eam",
          .cases = cases,
          .file_mark = ".eam",
          .opens_file = opens_eam,
          .pair_styles = "eam eam/alloy eam/fs",
          .by_element = true,
          .units = &metal_units,
          .in_quick_suite = true,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace forcebench::eam
