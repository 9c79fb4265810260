#include "systems/readers/atom_styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "systems/core/named_rows.hpp"
#include "systems/core/warning.hpp"

namespace forcebench {
namespace {

bool is_whole(std::string_view word) { return word.find_first_not_of("0123456789") == word.npos; }

}  // namespace

const AtomStyle* style_in_heading(const TextReader& reader) {
  const Words comment = comment_words(reader.line());
  if (comment.empty()) return nullptr;
  const std::string name = lower_case(comment[0].substr(0, comment[0].find('/')));
  const auto* style = std::ranges::find(atom_styles, name, &AtomStyle::name);
  if (style != atom_styles.end()) return style;
  constexpr std::array<std::string_view, 11> other_styles{
      "body", "dipole", "electron", "ellipsoid", "hybrid", "line",
      "peri", "sph",    "spin",     "template",  "tri"};
  if (comment.size() > 1 && std::ranges::count(other_styles, name) == 0) return nullptr;
  reader.fail(
      fmt::format("the atom style {} cannot be read; if its columns are those of one of {}, name "
                  "that in --atom-style",
                  quote(name), row_names(atom_styles)));
}

StyleFinder::StyleFinder(const TextReader& reader, const Words& line, bool has_bonds)
    : reader_(reader), first_line_(reader.line_number()), columns_(line.size()) {
  constexpr std::size_t distinct_styles = 5;
  for (const AtomStyle& style : std::span(atom_styles).first(distinct_styles)) {
    if (style.fits(columns_)) left_.push_back(&style);
  }
  if (left_.empty()) {
    reader.fail(
        fmt::format("{} columns fit none of the atom styles {}", columns_, row_names(atom_styles)));
  }
  if (has_bonds && !is_sure())
    std::erase_if(left_, [](const AtomStyle* style) { return !style->has_molecules(); });
}

void StyleFinder::rule_out(const Words& line, const std::array<bool, 2>& is_type) {
  const auto is_belied = [&](const AtomStyle* style) {
    const std::string_view type = line[style->type_column];
    const auto is_positive = [&](std::size_t k) { return parse_number(line[k]).value_or(0) > 0; };
    return !is_type[style->type_column - 1] || (parse_number(type) && !is_whole(type)) ||
           (style->has_molecules() && !parse_integer(line[1])) ||
           (style->has_size && !(is_positive(2) && is_positive(3)));
  };
  doubt_image_flags(line);
  if (is_sure()) return;
  if (std::ranges::all_of(left_, is_belied)) {
    // Some writers spell every number as a real one.
    if (is_type[0] || is_type[1]) {
      std::erase_if(left_,
                    [&](const AtomStyle* style) { return !is_type[style->type_column - 1]; });
      return;
    }
    reader_.fail(
        fmt::format("the line fits neither of the atom styles {} and {}, which have {} columns",
                    left_[0]->name, left_[1]->name, columns_));
  }
  std::erase_if(left_, is_belied);
}

// Styles that cannot be read have other values in those columns.
void StyleFinder::doubt_image_flags(const Words& line) const {
  for (const std::string_view flag : std::span(line).subspan(any().columns)) {
    if (flag.find('.') == flag.npos) continue;
    if (!parse_integer(flag)) {
      reader_.fail(
          fmt::format("an image flag is {}, which is not a whole number; Atoms names no style, and "
                      "may have none of {}",
                      quote(flag), row_names(atom_styles)));
    }
    warn(
        fmt::format("{}: Atoms names no style, and the last three columns do not look like image "
                    "flags; is it none of {}?",
                    reader_.path(), row_names(atom_styles)));
  }
}

const AtomStyle& StyleFinder::verdict(bool has_masses) const {
  if (is_sure()) return any();
  // As `full`, every charge would be positive. Spheres have their masses in their own lines.
  if (left_[1]->has_size) return *left_[has_masses ? 0 : 1];
  reader_.fail_at(first_line_,
                  fmt::format("{} columns fit the atom styles {} and {}; name one in --atom-style",
                              columns_, left_[0]->name, left_[1]->name));
}

}  // namespace forcebench
