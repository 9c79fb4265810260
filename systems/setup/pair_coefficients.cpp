#include "systems/setup/pair_coefficients.hpp"

#include <fmt/format.h>

#include <cmath>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"

namespace forcebench {

PairLine::PairLine(const std::string& text, std::string_view form, std::size_t type_count)
    : text_(text) {
  split_words(text, words_);
  split_words(form, names_);
  const std::size_t needed = 2 + names_.size();
  if (words_.size() != needed && words_.size() != needed + 1)
    fail(fmt::format("expected 'I J {}', and perhaps a cutoff", form));
  if (words_.size() > needed) {
    names_.emplace_back("the cutoff");
    cutoff = number(names_.size() - 1);
    if (*cutoff <= 0 || *cutoff > max_length)
      fail(fmt::format("the cutoff must be above 0 and at most {:g}", max_length));
  }
  auto rows = type_range(words_[0], type_count);
  auto columns = type_range(words_[1], type_count);
  // As in LAMMPS: two single types may come in either order, and ranges set only I <= J.
  const auto is_single = [](std::string_view word) { return word.find('*') == word.npos; };
  if (is_single(words_[0]) && is_single(words_[1]) && rows > columns) std::swap(rows, columns);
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
  throw InputError(fmt::format("{} {}: {}", pair_coeff_option.flag, quote(text_), cause));
}

// From 0, and without its end.
std::pair<std::size_t, std::size_t> PairLine::type_range(std::string_view word,
                                                         std::size_t count) const {
  const auto type = [&](std::string_view part, std::size_t if_empty) -> std::size_t {
    if (part.empty()) return if_empty;
    const std::optional<std::int64_t> value = parse_integer(part);
    if (!value || *value < 1 || *value > static_cast<std::int64_t>(count))
      fail(fmt::format("{} is no atom type; the system's run from 1 to {}", quote(part), count));
    return *value;
  };
  const std::size_t star = word.find('*');
  return {type(word.substr(0, star), 1) - 1,
          type(star == word.npos ? word : word.substr(star + 1), count)};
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
