#include "potentials/load_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/overlap.hpp"
#include "systems/core/warning.hpp"
#include "systems/readers/configuration.hpp"
#include "systems/setup/elements.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {
namespace {

void refuse_if(bool wrong, std::string_view message) {
  if (wrong) throw InputError(std::string(message));
}

// By the name of the potential file, if that tells.
std::string_view implied_potential(const SystemSelection& selection) {
  const std::string file =
      lower_case(std::filesystem::path(selection.potential_file).filename().string());
  // The catalogue's order decides, so that a new potential takes no file from an older one.
  for (const PotentialKind& kind : potential_kinds()) {
    if (!kind.file_mark.empty() && file.find(kind.file_mark) != file.npos) return kind.name;
  }
  return potential_kinds().front().name;
}

const Case& selected_case(const SystemSelection& selection) {
  if (!selection.case_name.empty()) return find_case(selection.case_name);
  const std::string_view potential = selected_potential(selection).name;
  for (const Case& row : built_in_cases()) {
    if (row.is_default && row.potential == potential) return row;
  }
  throw InputError(fmt::format("--potential {} needs --case or --input", potential));
}

void require_length(std::string_view option, double value, Zero zero) {
  require_positive(option, value, zero);
  refuse_if(value > max_length,
            fmt::format("{} {:g} is past the limit of {:g}", option, value, max_length));
}

template <class T>
std::array<T, 3> by_axis(std::string_view option, const std::vector<T>& values) {
  if (values.size() == 1) return {values[0], values[0], values[0]};
  refuse_if(values.size() != 3,
            fmt::format("{} takes one value or three, not {}", option, values.size()));
  return {values[0], values[1], values[2]};
}

void scale_to_density(double density, System& system) {
  require_positive("--density", density, Zero::refused);
  refuse_if(!system.atoms.molecule.empty(), "--density does not apply to molecules");
  const double scale =
      std::cbrt(static_cast<double>(system.atom_count()) / (density * system.box.volume()));
  for (Vec3& position : system.atoms.position) position = scale * position;
  system.box.origin = scale * system.box.origin;
  for (Vec3& edge : system.box.edges) {
    edge = scale * edge;
    refuse_if(!(norm(edge) > 0 && norm(edge) <= max_length),
              fmt::format("--density {:g} gives a box past the limits", density));
  }
}

// Gives every type an element's name: the user's, else the case's or the file's, else an empty one.
void name_types(const SystemSelection& selection, System& system) {
  const std::vector<std::string>& given = selection.elements;
  const std::size_t types = system.type_count();
  // A file need not have atoms of the last types.
  const bool fits = selection.input.empty() ? given.size() == types : given.size() >= types;
  refuse_if(given.size() > 1 && !fits,
            fmt::format("--elements has {} names, but the system has {} atom type{}", given.size(),
                        types, types == 1 ? "" : "s"));
  if (given.size() == 1) system.elements.assign(types, given[0]);
  if (given.size() > 1) system.elements = given;
  system.elements.resize(std::max(types, given.size()));
  system.mass.resize(system.elements.size());
}

// A case is defined by its temperature, so other masses mean other velocities.
void keep_temperature(std::span<const double> own_mass, System& system) {
  for (std::size_t i = 0; i < system.atoms.size(); ++i) {
    const std::int32_t type = system.atoms.type[i];
    Vec3& velocity = system.atoms.velocity[i];
    velocity = std::sqrt(own_mass[type] / system.mass[type]) * velocity;
  }
}

// Building a case takes too long to learn only then that its lists do not fit.
void require_room_for_case(const SystemSelection& selection, const Case& row, const Cells& cells,
                           const Ranks* ranks) {
  const System pair_of_cells = row.build({2, 1, 1});
  const auto atoms = static_cast<double>(pair_of_cells.atoms.size());
  require_room_for_bulk(
      atoms / 2 * cells[0] * cells[1] * cells[2],
      selection.density.value_or(atoms / pair_of_cells.box.volume()),
      selection.cutoff.value_or(pair_of_cells.cutoff) + selection.skin.value_or(pair_of_cells.skin),
      pair_of_cells.potential->needs(),
      fmt::format("--cells {},{},{}", cells[0], cells[1], cells[2]),
      ranks != nullptr ? ranks->count() : 1);
}

System build_case(const SystemSelection& selection, const PotentialKind& potential,
                  const Ranks* ranks) {
  refuse_if(selection.frame.has_value(), "--frame applies only to --input");
  refuse_if(!selection.atom_style.empty(), "--atom-style applies only to --input");
  refuse_if(!selection.box.empty(), "--box applies only to --input; --cells sizes a case");
  refuse_if(!selection.elements.empty() && !potential.by_element,
            "--elements applies only to --input");
  const Case& row = selected_case(selection);
  const Cells cells =
      selection.cells.empty() ? row.default_cells : by_axis("--cells", selection.cells);
  for (const int count : cells) {
    refuse_if(count < 1, fmt::format("--cells must be at least 1, not {}", count));
  }
  if (!selection.cells.empty()) require_room_for_case(selection, row, cells, ranks);
  System system = row.build(cells, ranks);
  if (selection.density) scale_to_density(*selection.density, system);
  return system;
}

ReadOptions read_options(const SystemSelection& selection, const PotentialKind& potential) {
  ReadOptions options{.frame = selection.frame.value_or(0),
                      .box = {},
                      .elements = {},
                      .needs_species = potential.by_element,
                      .atom_style = selection.atom_style,
                      .angstroms_per_unit = potential.angstroms_per_unit};
  refuse_if(options.frame < 0,
            fmt::format("--frame counts from 0; it cannot be {}", options.frame));
  if (!selection.box.empty()) {
    const std::array<double, 3> lengths = by_axis("--box", selection.box);
    for (const double length : lengths) require_length("--box", length, Zero::refused);
    options.box = Vec3{lengths[0], lengths[1], lengths[2]};
  }
  refuse_if(selection.elements.size() > max_types,
            fmt::format("--elements has more than the limit of {} types", max_types));
  for (const std::string& element : selection.elements) {
    refuse_if(element.empty(), "--elements has an empty name");
    options.elements.emplace_back(potential.by_element ? symbol_in(element) : element);
  }
  return options;
}

// A file with no masses has 1 for each type, which is no default where masses are in g/mol.
void weigh_species(const std::vector<std::string>& species, System& system) {
  for (std::size_t type = 0; type < system.type_count(); ++type) {
    const auto weight = type < species.size() ? atomic_weight(species[type]) : std::nullopt;
    if (weight)
      system.mass[type] = *weight;
    else
      warn(fmt::format("{}: the atom type {} has no mass, so it gets 1 g/mol; give --mass",
                       system.name, type + 1));
  }
}

// If the file has no masses, `unweighed` gets its species.
System read_system(const SystemSelection& selection, const PotentialKind& potential,
                   std::optional<std::vector<std::string>>& unweighed) {
  refuse_if(!selection.case_name.empty(), "give either --case or --input, not both");
  refuse_if(!selection.cells.empty(), "--cells applies only to a built-in case, not to --input");
  refuse_if(selection.density.has_value(), "--density applies only to a built-in case");
  Configuration file = read_configuration(selection.input, read_options(selection, potential));
  refuse_if(!selection.elements.empty() && file.species.empty() && !potential.by_element,
            fmt::format("--elements does not apply: {} numbers its atom types, and the {} "
                        "potential needs no names for them",
                        selection.input, potential.name));
  System system;
  system.name = selection.input;  // For messages.
  system.box = file.box;
  system.atoms = std::move(file.atoms);
  if (file.mass.empty() && !potential.by_element) unweighed = file.species;
  system.mass = std::move(file.mass);
  // Elements have masses of their own, which fill in for a zero.
  system.mass.resize(file.type_count, potential.by_element ? 0 : 1);
  if (potential.by_element) system.elements = std::move(file.species);
  potential.set_defaults(system);
  return system;
}

void refuse_overlap(const System& system, std::string_view source) {
  // Wide enough for a copy on the far face of the box that was printed to six digits.
  const double tolerance = 1e-4 * std::min(1.0, system.cutoff);
  const Atoms& atoms = system.atoms;
  if (const std::optional<Overlap> overlap = find_overlap(system.box, atoms.position, tolerance)) {
    const Vec3& place = atoms.position[overlap->first];
    throw InputError(fmt::format("{}: atoms {} and {} are at one place, ({:g}, {:g}, {:g}){}",
                                 source, atoms.id[overlap->first], atoms.id[overlap->second],
                                 place.x, place.y, place.z,
                                 overlap->through_boundary ? ", through a periodic boundary" : ""));
  }
}

}  // namespace

const PotentialKind& selected_potential(const SystemSelection& selection) {
  std::string_view name = selection.potential;
  if (name.empty()) name = implied_potential(selection);
  if (!selection.case_name.empty()) {
    name = find_case(selection.case_name).potential;
    refuse_if(!selection.potential.empty() && selection.potential != name,
              fmt::format("--potential {} does not apply to --case {}, whose potential is {}",
                          selection.potential, selection.case_name, name));
  }
  const PotentialKind& kind = find_potential(name);
  for (const std::string_view flag : potential_options_in(selection))
    refuse_if(!kind.takes(flag), fmt::format("{} does not apply to the {} potential", flag, name));
  return kind;
}

System load_system(const SystemSelection& selection, const Ranks* ranks) {
  const PotentialKind& potential = selected_potential(selection);
  if (selection.cutoff) require_length("--cutoff", *selection.cutoff, Zero::refused);
  if (selection.skin) require_length("--skin", *selection.skin, Zero::allowed);

  const bool from_file = !selection.input.empty();
  std::optional<std::vector<std::string>> unweighed;
  System system = from_file ? read_system(selection, potential, unweighed)
                            : build_case(selection, potential, ranks);
  system.name = system_name(selection);
  const std::vector<double> own_mass = system.mass;
  if (potential.by_element) name_types(selection, system);
  system.cutoff = selection.cutoff.value_or(system.cutoff);
  potential.apply_options(selection, system);
  if (unweighed && selection.mass.empty() && system.units.name == metal_units.name)
    weigh_species(*unweighed, system);
  override_by_type("--mass", selection.mass, Zero::refused, system.mass);
  if (!from_file) keep_temperature(own_mass, system);
  system.skin = selection.skin.value_or(system.skin);
  system.box.wrap(system.atoms.position);

  require_room_for_lists(system, from_file ? selection.input : system.name);
  if (from_file) refuse_overlap(system, selection.input);
  return system;
}

std::string system_name(const SystemSelection& selection) {
  if (selection.input.empty()) return std::string(selected_case(selection).name);
  // Benchmark names are split at '/' and ':', and matched by regular expressions.
  std::string name;
  for (const char c : std::filesystem::path(selection.input).filename().string()) {
    const bool safe = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                      c == '.' || c == '-' || c == '_';
    if (safe) {
      name += c;
    } else if (!name.ends_with('_')) {
      name += '_';
    }
  }
  return name.empty() ? "input" : name;
}

std::string potential_name(const SystemSelection& selection) {
  const PotentialKind& kind = selected_potential(selection);
  return std::string(kind.forms.selected != nullptr ? kind.forms.selected(selection) : kind.name);
}

}  // namespace forcebench
