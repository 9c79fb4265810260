#include "potentials/load_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "kernels/reference/pair_sum.hpp"
#include "potentials/input_system.hpp"
#include "potentials/option_values.hpp"
#include "potentials/signs_of_nonsense.hpp"
#include "systems/core/overlap.hpp"

namespace forcebench {
namespace {

const Case& selected_case(const SystemSelection& selection) {
  if (!selection.case_name.empty()) return find_case(selection.case_name);
  const std::string_view potential = selected_potential(selection).name;
  for (const Case& row : built_in_cases()) {
    if (row.is_default && row.potential == potential) return row;
  }
  throw InputError(fmt::format("--potential {} needs --case or --input", potential));
}

void scale_to_density(double density, System& system) {
  require_positive("--density", density, Zero::refused);
  refuse_if(!system.atoms.molecule.empty(), "--density does not apply to molecules");
  const double scale =
      std::cbrt(static_cast<double>(system.atom_count()) / (density * system.box.volume()));
  scale_lengths(scale, 1, system);
  for (const Vec3& edge : system.box.edges) {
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
  refuse_if(!selection.topology.empty(), "--topology applies only to --input");
  refuse_if(!selection.units.empty(), "--units applies only to --input");
  refuse_if(selection.dimension.has_value(), "--dimension applies only to --input");
  const bool has_sides = !selection.boundary.empty();
  refuse_if(has_sides && !potential.molecules.empty(), "--boundary would cut the case's molecules");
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
  // Domains are cut for the sides that the box has.
  System system = row.build(cells, has_sides ? nullptr : ranks);
  if (has_sides) {
    system.box.periodic = given_sides(selection);
    system.account.note(Account::Topic::boundaries, "", "--boundary");
  }
  if (selection.density) scale_to_density(*selection.density, system);
  return system;
}

void refuse_overlap(const System& system, std::string_view source) {
  // Wide enough for a copy on the far face of the box that was printed to six digits.
  const double tolerance = 1e-4 * std::min(1.0, system.cutoff);
  const Atoms& atoms = system.atoms;
  if (const std::optional<Overlap> overlap = find_overlap(system.box, atoms.position, tolerance)) {
    const Vec3& place = atoms.position[overlap->first];
    throw InputError(
        fmt::format("{}: atoms {} and {} are at one place, ({:g}, {:g}, {:g}){}", source,
                    atoms.id[overlap->first], atoms.id[overlap->second], place.x, place.y, place.z,
                    overlap->through_boundary
                        ? ", through a periodic boundary; if that side is open, give --boundary"
                        : ""));
  }
}

std::string boundaries_text(const System& system) {
  std::vector<std::string> periodic, open;
  for (int k = 0; k < system.dimension; ++k)
    (system.box.periodic[k] ? periodic : open).emplace_back(1, "xyz"[k]);
  std::string text = system.dimension == 2 ? "two dimensions; " : "";
  if (!periodic.empty()) text += "periodic in " + brief_list(periodic) + (open.empty() ? "" : "; ");
  return open.empty() ? text : text + "open in " + brief_list(open);
}

// Where a value was settled, its source has been noted. Here it gets its last word.
void complete_account(const SystemSelection& selection, const PotentialKind& kind, System& system) {
  using Topic = Account::Topic;
  Account& account = system.account;
  const bool from_file = selection.file != nullptr;
  const auto settle = [&](Topic topic, const std::string& value, const std::string& option = "") {
    const Account::Fact* noted = account.find(topic);
    const std::string usual = from_file ? fmt::format("the default of {}", kind.name) : "the case";
    account.note(topic, noted != nullptr && !noted->value.empty() ? noted->value : value,
                 !option.empty()    ? option
                 : noted != nullptr ? noted->source
                                    : usual);
  };
  account.note(Topic::atoms,
               fmt::format("{}, of {} type{}", system.atom_count(), system.type_count(),
                           system.type_count() == 1 ? "" : "s"),
               from_file ? selection.input : "the case " + system.name);
  const auto* pairs = system.potential.find<PairPotential>();
  const std::string_view form = system.potential->name();
  account.note(
      Topic::potential,
      fmt::format("{}{}{}", kind.name, form != kind.name ? fmt::format(", as {}", form) : "",
                  pairs != nullptr && pairs->shifted ? ", shifted" : ""),
      from_file ? selection.source_of("--potential") : "the case");
  settle(Topic::parameters, "its own");
  settle(Topic::cutoff, fmt::format("{:g}", system.cutoff), selection.cutoff ? "--cutoff" : "");
  settle(Topic::units, system.units.is_reduced()
                           ? "lj (reduced)"
                           : fmt::format("{} ({})", system.units.style, system.units.name));
  settle(Topic::boundaries, boundaries_text(system));
  settle(Topic::masses, brief_list(system.mass), selection.mass.empty() ? "" : "--mass");
  if (from_file) account.add(selection.file->warnings);
  account.add(take_warnings());
}

}  // namespace

const PotentialKind& selected_potential(const SystemSelection& selection) {
  std::string_view name = selection.case_name.empty() ? named_potential(selection).name : "";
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

System load_system(const SystemSelection& given, const Ranks* ranks) {
  const SystemSelection selection = open_files(given);
  const PotentialKind& potential = selected_potential(selection);
  take_warnings();
  if (selection.cutoff) require_length("--cutoff", *selection.cutoff, Zero::refused);
  if (selection.skin) require_length("--skin", *selection.skin, Zero::allowed);

  const bool from_file = !selection.input.empty();
  System system =
      from_file ? start_from_input(selection, potential) : build_case(selection, potential, ranks);
  system.name = system_name(selection);
  const std::vector<double> own_mass = system.mass;
  if (potential.by_element) name_types(selection, system);
  system.cutoff = selection.cutoff.value_or(system.cutoff);
  potential.apply_options(selection, system);
  if (from_file) finish_from_input(selection, potential, system);
  override_by_type("--mass", selection.mass, Zero::refused, system.mass);
  if (!from_file) keep_temperature(own_mass, system);
  system.skin = selection.skin.value_or(system.skin);
  system.box.wrap(system.atoms.position);

  require_room_for_lists(system, from_file ? selection.input : system.name);
  if (from_file) {
    refuse_overlap(system, selection.input);
    warn_of_nonsense(selection, system);
  }
  complete_account(selection, potential, system);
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
