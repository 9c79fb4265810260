#include "systems/setup/pair_coefficients.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"

namespace forcebench {

PairLine::PairLine(Coefficients line, std::string_view form, std::size_t type_count)
    : line_(std::move(line)) {
  const std::vector<std::string>& words = line_.words;
  split_words(form, names_);
  const std::size_t needed = 2 + names_.size();
  if (words.size() != needed && words.size() != needed + 1)
    fail(fmt::format("expected 'I J {}', and perhaps a cutoff", form));
  if (words.size() > needed && line_.keeps_cutoff) {
    names_.emplace_back("the cutoff");
    cutoff = number(names_.size() - 1);
    if (*cutoff <= 0 || *cutoff > max_length)
      fail(fmt::format("the cutoff must be above 0 and at most {:g}", max_length));
  }
  auto rows = type_range(words[0], type_count, line_.source);
  auto columns = type_range(words[1], type_count, line_.source);
  // As in LAMMPS: two single types may come in either order, and ranges set only I <= J.
  const auto is_single = [](std::string_view word) { return word.find('*') == word.npos; };
  if (is_single(words[0]) && is_single(words[1]) && rows > columns) std::swap(rows, columns);
  for (std::size_t a = rows.first; a < rows.second; ++a) {
    for (std::size_t b = std::max(a, columns.first); b < columns.second; ++b)
      pairs.emplace_back(a, b);
  }
  if (pairs.empty()) fail("it names no pair of types with I <= J");
}

double PairLine::number(std::size_t place) const {
  const std::optional<double> value = parse_number(word(place));
  if (!value || !std::isfinite(*value))
    fail(fmt::format("{} is {}, not a finite number", names_[place], quote(word(place))));
  return *value;
}

void PairLine::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", line_.source, cause));
}

PairSources PairSources::of(const SystemSelection& selection, bool takes_stated,
                            std::optional<std::size_t> cutoff_place) {
  PairSources sources;
  const StatedPhysics& stated = selection.stated();
  if (takes_stated && stated.pair_style) {
    sources.lines = stated.coefficients;
    sources.has_stated_lines = !sources.lines.empty();
    if (const auto cutoff = cutoff_place ? stated.pair_style->length(*cutoff_place) : std::nullopt)
      sources.cutoff = {*cutoff, stated.pair_style->source};
  }
  if (selection.cutoff) {
    sources.cutoff = {*selection.cutoff, "--cutoff"};
    for (Coefficients& line : sources.lines) line.keeps_cutoff = false;
  }
  Words words;
  for (const std::string& text : selection.words_of(pair_coeff_option.flag)) {
    split_words(text, words);
    sources.lines.push_back(
        {{words.begin(), words.end()}, fmt::format("{} {}", pair_coeff_option.flag, quote(text))});
  }
  return sources;
}

void PairSources::note(std::string_view form, const std::vector<double>& cutoffs,
                       System& system) const {
  std::vector<std::string> values, places;
  std::string_view last_file;
  for (const Coefficients& line : lines) {
    values.push_back(join_words({line.words.begin(), line.words.end()}));
    const bool is_option = line.source.starts_with(pair_coeff_option.flag);
    const std::string_view file =
        is_option ? pair_coeff_option.flag
                  : std::string_view(line.source).substr(0, line.source.rfind(':'));
    if (std::exchange(last_file, file) != file) places.emplace_back(is_option ? file : line.source);
  }
  if (!lines.empty()) {
    system.account.note(Account::Topic::parameters,
                        fmt::format("I J {} = {}", form, brief_list(values, 4, "; ")),
                        brief_list(places));
  }
  const auto [shortest, longest] = std::ranges::minmax(cutoffs);
  const bool is_the_usual = cutoff && shortest == cutoff->value && longest == cutoff->value;
  if (lines.empty() && !is_the_usual) return;
  system.account.note(Account::Topic::cutoff,
                      shortest == longest ? fmt::format("{:g}", longest)
                                          : fmt::format("{:g} to {:g}, by pair", shortest, longest),
                      is_the_usual ? cutoff->source : brief_list(places));
}

Stated<double> assumed_cutoff(const SystemSelection& selection, double cutoff) {
  warn(
      fmt::format("{} has coefficients but no cutoff, so it is {:g}; give --cutoff, or the "
                  "LAMMPS script in place of the data file",
                  selection.input, cutoff));
  return {cutoff, "assumed"};
}

bool states_style(const SystemSelection& selection, std::string_view style) {
  const auto& stated = selection.stated().pair_style;
  if (!stated) return false;
  const bool is_added_to = selection.has(pair_coeff_option.flag);
  // A data file's `Pair Coeffs` has no unlike pairs, and no rule gives them.
  const std::size_t types = selection.file->type_count;
  const bool has_all = selection.stated().is_whole || is_added_to ||
                       selection.stated().coefficients.size() >= types * (types + 1) / 2;
  return has_all && (stated->name == style || (stated->name.empty() && !is_added_to));
}

void refuse_unset_pair(std::size_t a, std::size_t b, std::string_view form, bool has_values) {
  if (has_values) {
    throw InputError(fmt::format(
        "the atom types {} and {} have no cutoff; give --cutoff, or end their {} with one", a + 1,
        b + 1, pair_coeff_option.flag));
  }
  throw InputError(
      fmt::format("the atom types {0} and {1} have no parameters; give {2} '{0} {1} {3}'", a + 1,
                  b + 1, pair_coeff_option.flag, form));
}

}  // namespace forcebench
