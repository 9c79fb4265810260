#pragma once

// Parameters for each pair of atom types, as LAMMPS' pair_coeff gives them.

#include <algorithm>
#include <limits>

#include "systems/core/limits.hpp"
#include "systems/setup/potential_kind.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

inline constexpr PotentialOption pair_coeff_option{
    "--pair-coeff", "'I J VALUES'", PotentialOption::Takes::lines,
    "As LAMMPS' pair_coeff, for the atom types I and J, such as 1, * or 2*4; may be repeated"};

// A symmetric matrix of values, each with a cutoff.
template <class Values>
struct ByPair {
  struct Entry {
    Values values{};
    double cutoff = std::numeric_limits<double>::infinity();  // The system's then holds.
    bool is_set = false;
  };
  std::size_t type_count = 0;
  std::vector<Entry> entries{};

  static ByPair unset(std::size_t types) { return {types, std::vector<Entry>(types * types)}; }
  static ByPair alike(std::size_t types, const Values& values) {
    return {types, std::vector(types * types, Entry{.values = values, .is_set = true})};
  }
  const Entry& operator()(std::size_t a, std::size_t b) const {
    return entries[a * type_count + b];
  }
  void set(std::size_t a, std::size_t b, const Entry& entry) {
    entries[a * type_count + b] = entries[b * type_count + a] = entry;
  }
};

// One use of --pair-coeff, or such a line of the input.
class PairLine {
 public:
  // `form` names the words after I and J, such as "D0 alpha r0". A cutoff may follow them. Throws
  // InputError, as do number() and fail().
  PairLine(Coefficients line, std::string_view form, std::size_t type_count);

  const std::string& word(std::size_t place) const { return line_.words[2 + place]; }
  double number(std::size_t place) const;
  [[noreturn]] void fail(std::string_view cause) const;

  std::optional<double> cutoff;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;  // Of types from 0.

 private:
  Coefficients line_;
  Words names_;
};

// The coefficients that a system has: the input's, if they are for this potential, and then those
// of --pair-coeff. --cutoff replaces the cutoffs of the input.
struct PairSources {
  std::vector<Coefficients> lines;
  std::optional<Stated<double>> cutoff;  // For a pair that has none of its own.
  bool has_stated_lines = false;

  // `cutoff_place` is that among the arguments of the input's style.
  static PairSources of(const SystemSelection& selection, bool takes_stated,
                        std::optional<std::size_t> cutoff_place = 0);
  // Tells of the parameters, in a few words for each pair of types, and of the cutoffs.
  void note(std::string_view form, const std::vector<double>& cutoffs, System& system) const;
};

// Throws the InputError for a pair of types that has no parameters, or no cutoff.
[[noreturn]] void refuse_unset_pair(std::size_t a, std::size_t b, std::string_view form,
                                    bool has_values);
// For an input that has coefficients and no cutoff, as a data file may. It warns.
Stated<double> assumed_cutoff(const SystemSelection& selection, double cutoff);

// Applies each line in turn. `read` gives the Values of a PairLine.
template <class Values>
void set_pairs(const PairSources& sources, std::string_view form, auto read,
               ByPair<Values>& pairs) {
  std::size_t set = 0;
  for (const Coefficients& words : sources.lines) {
    PairLine line(words, form, pairs.type_count);
    if ((set += line.pairs.size()) > max_pairs_set)
      line.fail("the lines so far set too many pairs, over and over");
    typename ByPair<Values>::Entry entry{.values = read(line), .is_set = true};
    entry.cutoff = line.cutoff.value_or(entry.cutoff);
    for (const auto& [a, b] : line.pairs) pairs.set(a, b, entry);
  }
}

// The same for a potential that has no mixing rule. It leaves the longest cutoff as the system's. A
// system cutoff of 0 stands for none.
template <class Values>
void apply_pair_coefficients(const SystemSelection& selection, PairSources sources,
                             std::string_view form, auto read, ByPair<Values>& pairs,
                             System& system) {
  constexpr double none = std::numeric_limits<double>::infinity();
  set_pairs(sources, form, read, pairs);
  if (!sources.cutoff && sources.has_stated_lines &&
      std::ranges::count(pairs.entries, none, &ByPair<Values>::Entry::cutoff) > 0)
    sources.cutoff = assumed_cutoff(selection, system.units.is_reduced() ? 2.5 : 10);
  std::vector<double> cutoffs;
  for (std::size_t place = 0; place < pairs.entries.size(); ++place) {
    auto& entry = pairs.entries[place];
    if (entry.cutoff == none) entry.cutoff = sources.cutoff ? sources.cutoff->value : system.cutoff;
    if (!entry.is_set || entry.cutoff == 0)
      refuse_unset_pair(place / pairs.type_count, place % pairs.type_count, form, entry.is_set);
    cutoffs.push_back(entry.cutoff);
  }
  system.cutoff = std::ranges::max(cutoffs);
  sources.note(form, cutoffs, system);
}

// Whether the input's coefficients are those of this style. A data file may leave it unnamed.
bool states_style(const SystemSelection& selection, std::string_view style);

}  // namespace forcebench
