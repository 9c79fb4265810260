#pragma once

// Parameters for each pair of atom types, as LAMMPS' pair_coeff gives them.

#include <algorithm>
#include <limits>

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

// One use of --pair-coeff.
class PairLine {
 public:
  // `form` names the words after I and J, such as "D0 alpha r0". A cutoff may follow them. Throws
  // InputError, as do number() and fail().
  PairLine(const std::string& text, std::string_view form, std::size_t type_count);

  std::string_view word(std::size_t place) const { return words_[2 + place]; }
  double number(std::size_t place) const;
  [[noreturn]] void fail(std::string_view cause) const;

  std::optional<double> cutoff;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;  // Of types from 0.

 private:
  std::pair<std::size_t, std::size_t> type_range(std::string_view word, std::size_t count) const;

  std::string_view text_;
  Words words_, names_;
};

// Throws the InputError for a pair of types that has no parameters, or no cutoff.
[[noreturn]] void refuse_unset_pair(std::size_t a, std::size_t b, std::string_view form,
                                    bool has_values);

// Applies each --pair-coeff in turn, and leaves the longest cutoff as the system's. A system cutoff
// of 0 stands for none. `read` gives the Values of a PairLine.
template <class Values>
void apply_pair_coefficients(const SystemSelection& selection, std::string_view form, auto read,
                             ByPair<Values>& pairs, System& system) {
  for (const std::string& text : selection.words_of(pair_coeff_option.flag)) {
    PairLine line(text, form, pairs.type_count);
    typename ByPair<Values>::Entry entry{.values = read(line), .is_set = true};
    entry.cutoff = line.cutoff.value_or(entry.cutoff);
    for (const auto& [a, b] : line.pairs) pairs.set(a, b, entry);
  }
  double longest = 0;
  for (std::size_t place = 0; place < pairs.entries.size(); ++place) {
    auto& entry = pairs.entries[place];
    if (entry.cutoff == std::numeric_limits<double>::infinity()) entry.cutoff = system.cutoff;
    if (!entry.is_set || entry.cutoff == 0)
      refuse_unset_pair(place / pairs.type_count, place % pairs.type_count, form, entry.is_set);
    longest = std::max(longest, entry.cutoff);
  }
  system.cutoff = longest;
}

}  // namespace forcebench
