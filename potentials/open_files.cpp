#include "potentials/open_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "potentials/option_values.hpp"
#include "systems/core/limits.hpp"
#include "systems/readers/topology.hpp"
#include "systems/setup/elements.hpp"
#include "systems/setup/pair_coefficients.hpp"

namespace forcebench {
namespace {

const PotentialKind& potential_of_file(const std::string& path) {
  const std::string name = lower_case(std::filesystem::path(path).filename().string());
  // The catalogue's order decides, so that a new potential takes no file from an older one.
  for (const PotentialKind& kind : potential_kinds()) {
    if (!kind.file_mark.empty() && name.find(kind.file_mark) != name.npos) return kind;
  }
  if (std::error_code unknown; !std::filesystem::is_fifo(path, unknown)) {
    TextReader reader(path);
    if (!reader.next_nonblank_line()) reader.fail("the file is empty");
    const Opening opening = reader.look_ahead();
    for (const PotentialKind& kind : potential_kinds()) {
      if (kind.opens_file != nullptr && kind.opens_file(opening)) return kind;
    }
  }
  throw InputError(path + ": neither its name nor its start tells its potential; give --potential");
}

ReadOptions read_options(const SystemSelection& selection) {
  const PotentialKind& potential = named_potential(selection);
  const Units* units = selection.topology.empty() ? potential.units : &molecular_units;
  if (!selection.units.empty() && !potential.has_only_those_units) units = &given_units(selection);
  ReadOptions options{.frame = selection.frame.value_or(0),
                      .box = {},
                      .elements = {},
                      .needs_species = potential.by_element,
                      .atom_style = selection.atom_style,
                      .angstroms_per_unit = {}};
  if (units != nullptr && !units->is_reduced()) options.angstroms_per_unit = units->angstroms;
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

void take_topology(const SystemSelection& selection, Configuration& file) {
  const char* digest = std::getenv(topology_variable);
  refuse_if(digest == nullptr,
            "--topology is read by the `forcebench` command; write `forcebench md` or "
            "`forcebench run` in place of this program");
  refuse_if(!selection.units.empty(), "--units does not go with --topology, which is in GROMACS'");
  add_topology(digest, selection.topology, file);
}

[[noreturn]] void refuse_style(const StatedPhysics::PairStyle& style) {
  std::vector<std::string> known;
  Words words;
  for (const PotentialKind& kind : potential_kinds()) {
    split_words(kind.pair_styles, words);
    for (const std::string_view word : words) {
      if (std::ranges::count(known, word) == 0) known.emplace_back(word);
    }
  }
  throw InputError(
      fmt::format("{}: there is no kernel for pair_style {}, only for {}; to time these atoms with "
                  "another, give --potential and its parameters",
                  style.source, quote(style.name), brief_list(known, known.size())));
}

// Null if the input does not say.
const PotentialKind* stated_potential(SystemSelection& selection) {
  const StatedPhysics& stated = selection.stated();
  refuse_if(
      stated.is_whole && !stated.pair_style,
      selection.input +
          ": the script has no pair_style before its first run; add one, or give --potential");
  std::string& source = selection.sources["--potential"];
  source = stated.pair_style ? stated.pair_style->source : "recognised in " + selection.input;
  for (const PotentialKind& kind : potential_kinds()) {
    if (kind.recognises != nullptr && kind.recognises(selection)) return &kind;
  }
  for (const PotentialKind& kind : potential_kinds()) {
    // A data file has no room for the name of a potential's file, and may lack some pairs.
    if (stated.pair_style && kind.runs(stated.pair_style->name) &&
        (stated.is_whole ||
         (kind.takes_coefficients != nullptr && kind.takes_coefficients(selection))))
      return &kind;
  }
  if (stated.is_whole) refuse_style(stated.pair_style.value());
  return nullptr;
}

void choose_potential(SystemSelection& selection,
                      const std::function<bool(const SystemSelection&)>& suits) {
  const auto can_run = [&](const PotentialKind& kind) {
    selection.potential = kind.name;
    const auto takes = [&](std::string_view flag) { return kind.takes(flag); };
    return std::ranges::all_of(potential_options_in(selection), takes) &&
           (!suits || suits(selection));
  };
  const PotentialKind* kind = stated_potential(selection);
  if (kind != nullptr && !selection.stated().is_whole && !can_run(*kind) &&
      can_run(default_potential())) {
    warn(fmt::format("{} asks for the potential {}, but this program, kernel or option is for {}",
                     selection.input, kind->name, default_potential().name));
    kind = nullptr;
  }
  if (kind == nullptr) selection.sources["--potential"] = "the default";
  selection.potential = (kind != nullptr ? *kind : default_potential()).name;
}

// `* * FILE ELEMENTS`, or `I I FILE` for each type.
void take_potential_files(SystemSelection& selection) {
  const StatedPhysics& stated = selection.stated();
  const StatedPhysics::PairStyle& style = stated.pair_style.value();
  const std::size_t types = selection.file->type_count;
  refuse_if(
      !style.arguments.empty(),
      fmt::format("{}: the kernels know no arguments of pair_style {}; without {} they run it",
                  style.source, style.name,
                  quote(join_words({style.arguments.begin(), style.arguments.end()}))));
  std::vector<std::string> files(types), elements;
  for (const Coefficients& line : stated.coefficients) {
    const std::vector<std::string>& words = line.words;
    refuse_if(words.size() != 3 && words.size() != 3 + types,
              fmt::format("{}: expected a file, and perhaps an element for each of the {} types",
                          line.source, types));
    refuse_if(std::ranges::count(words, "NULL") > 0,
              line.source + ": NULL leaves a type to another pair style; name an element for each");
    const auto [first, end] = type_range(words[0], types, line.source);
    const auto [other_first, other_end] = type_range(words[1], types, line.source);
    for (std::size_t type = std::max(first, other_first); type < std::min(end, other_end); ++type)
      files[type] = words[2];
    elements.assign(words.begin() + 3, words.end());
    selection.sources["--potential-file"] = line.source;
  }
  const auto lacking = std::ranges::find(files, "");
  refuse_if(lacking != files.end(), fmt::format("{}: the atom type {} has no pair_coeff",
                                                style.source, lacking - files.begin() + 1));
  selection.potential_files = std::move(files);
  if (selection.elements.empty()) selection.elements = std::move(elements);
}

}  // namespace

const PotentialKind& named_potential(const SystemSelection& selection) {
  if (!selection.potential.empty()) return find_potential(selection.potential);
  if (selection.potential_files.empty()) return default_potential();
  return potential_of_file(selection.potential_files.back());
}

SystemSelection open_files(SystemSelection selection,
                           const std::function<bool(const SystemSelection&)>& suits) {
  if (selection.input.empty() || selection.file != nullptr) return selection;
  refuse_if(!selection.case_name.empty(), "give either --case or --input, not both");
  refuse_if(!selection.cells.empty(), "--cells applies only to a built-in case, not to --input");
  refuse_if(selection.density.has_value(), "--density applies only to a built-in case");
  take_warnings();
  const auto file =
      std::make_shared<Configuration>(read_configuration(selection.input, read_options(selection)));
  replicate(*file, selection.input);
  if (!selection.topology.empty()) take_topology(selection, *file);
  selection.file = file;

  if (selection.potential.empty() && selection.potential_files.empty()) {
    choose_potential(selection, suits);
  } else if (selection.potential.empty()) {
    selection.potential = named_potential(selection).name;
    selection.sources["--potential"] = selection.potential_files.back();
  }
  const StatedPhysics& stated = file->physics;
  const PotentialKind& kind = named_potential(selection);
  if (kind.by_element && selection.potential_files.empty() && stated.is_whole &&
      stated.pair_style && kind.runs(stated.pair_style->name))
    take_potential_files(selection);
  file->warnings = take_warnings();
  return selection;
}

}  // namespace forcebench
