#include "benchmarks/md/parameter_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "systems/core/limits.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {
namespace {

struct Range {
  std::string_view text;
  bool (*holds)(double value);
};

constexpr double largest = max_length;
bool is_count(double value) { return value >= 0 && value <= largest && value == std::floor(value); }

constexpr Range positive{"above 0 and at most 1e9", [](double v) { return v > 0 && v <= largest; }};
constexpr Range not_negative{"from 0 to 1e9", [](double v) { return v >= 0 && v <= largest; }};
constexpr Range count{"a whole number from 0 to 1e9", is_count};
constexpr Range positive_count{"a whole number from 1 to 1e9",
                               [](double v) { return v > 0 && is_count(v); }};
constexpr Range zero_or_one{"0 or 1", [](double v) { return v == 0 || v == 1; }};

// MD-Bench's files hold keys for its lattice and for Lennard-Jones even where those are not used.
enum class Scope { any, pair_potential, built_in_case, default_potential };

template <class T>
void fill(std::optional<T>& option, double value) {
  if (!option) option = static_cast<T>(value);
}

void fill(std::vector<double>& option, double value) {
  if (option.empty()) option = {value};
}

template <auto Member>
void fill_option(MdOptions& options, double value) {
  fill(options.*Member, value);
}

template <auto Member>
void fill_selection(MdOptions& options, double value) {
  fill(options.system.selection.*Member, value);
}

template <int Axis>
void fill_cells(MdOptions& options, double value) {
  if (options.system.selection.cells.empty()) fill(options.cells[Axis], value);
}

void fill_skin(MdOptions& options, double value) {
  if (!options.drift_tolerance) fill(options.system.selection.skin, value);
}

void fill_half(MdOptions& options, double value) {
  if (options.kernel == "auto") fill(options.half, value);
}

struct Key {
  std::string_view name;
  Range range;
  Scope scope;
  void (*apply)(MdOptions& options, double value);
};

constexpr std::array keys{
    Key{"mass", positive, Scope::default_potential, fill_selection<&SystemSelection::mass>},
    Key{"sigma", not_negative, Scope::default_potential,
        [](MdOptions& options, double value) {
          fill(options.system.selection.numbers["--sigma"], value);
        }},
    Key{"epsilon", not_negative, Scope::default_potential,
        [](MdOptions& options, double value) {
          fill(options.system.selection.numbers["--epsilon"], value);
        }},
    Key{"rho", positive, Scope::built_in_case, fill_selection<&SystemSelection::density>},
    Key{"temp", not_negative, Scope::built_in_case, fill_option<&MdOptions::temperature>},
    Key{"nx", positive_count, Scope::built_in_case, fill_cells<0>},
    Key{"ny", positive_count, Scope::built_in_case, fill_cells<1>},
    Key{"nz", positive_count, Scope::built_in_case, fill_cells<2>},
    Key{"ntimes", count, Scope::any, fill_option<&MdOptions::steps>},
    Key{"dt", positive, Scope::any, fill_option<&MdOptions::dt>},
    Key{"cutforce", positive, Scope::pair_potential, fill_selection<&SystemSelection::cutoff>},
    Key{"skin", not_negative, Scope::any, fill_skin},
    Key{"reneigh_every", positive_count, Scope::any, fill_option<&MdOptions::rebuild_every>},
    Key{"nstat", count, Scope::any, fill_option<&MdOptions::thermo_every>},
    Key{"half_neigh", zero_or_one, Scope::any, fill_half},
};

// Empty if the key applies.
std::string why_unused(const Key& key, const SystemSelection& selection) {
  if (key.scope == Scope::built_in_case && !selection.input.empty()) {
    return "the atoms come from a file";
  }
  if (key.scope == Scope::default_potential &&
      &selected_potential(selection) != &default_potential()) {
    return fmt::format("the potential is not {}", default_potential().name);
  }
  if (key.scope == Scope::pair_potential && selected_potential(selection).by_element) {
    return "the potential has its own cutoff";
  }
  return {};
}

// Without the comment, and with the = of `key = value` as a blank.
std::string content_of(std::string_view line) {
  std::string content(line.substr(0, std::min(line.find('#'), line.find("//"))));
  if (const std::size_t equals = content.find('='); equals != std::string::npos) {
    content[equals] = ' ';
  }
  return content;
}

double value_of(const Key& key, const Words& words, const TextReader& reader) {
  if (words.size() != 2) {
    reader.fail(fmt::format("{} takes one value, not {}", key.name, words.size() - 1));
  }
  const double value = reader.number(words[1], key.name);
  if (!key.range.holds(value)) {
    reader.fail(fmt::format("{} must be {}, not {}", key.name, key.range.text, quote(words[1])));
  }
  return value;
}

}  // namespace

std::vector<std::string> apply_parameter_files(MdOptions& options) {
  std::vector<std::string> warnings;
  std::map<const Key*, double> values;
  for (const std::string& path : options.parameter_paths) {
    TextReader reader(path);
    const auto warn = [&](std::string_view text) {
      warnings.push_back(
          fmt::format("{}: warning: {}", reader.location(reader.line_number()), text));
    };
    Words words;
    while (reader.next_line()) {
      const std::string content = content_of(reader.line());
      split_words(content, words);
      if (words.empty()) continue;
      const auto* key = std::find_if(keys.begin(), keys.end(),
                                     [&](const Key& row) { return row.name == words[0]; });
      if (key == keys.end()) {
        warn(fmt::format("the unknown key {} is ignored", quote(words[0])));
        continue;
      }
      const double value = value_of(*key, words, reader);
      if (const std::string why = why_unused(*key, options.system.selection); why.empty()) {
        values[key] = value;
      } else {
        warn(fmt::format("{} is ignored, since {}", key->name, why));
      }
    }
  }
  for (const auto& [key, value] : values) key->apply(options, value);
  return warnings;
}

}  // namespace forcebench
