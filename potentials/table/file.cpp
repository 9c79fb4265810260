#include "potentials/table/file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/warning.hpp"
#include "systems/setup/potential_kind.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench::table {
namespace {

// The line after a keyword.
struct Heading {
  std::int64_t count = 0;
  std::string spacing{};  // R, RSQ or BITMAP. With none, the distances are those of the lines.
  std::array<double, 2> ends{};
  std::optional<std::array<double, 2>> force_slopes{};

  double distance(std::int64_t point) const {
    const double share = static_cast<double>(point) / static_cast<double>(count - 1);
    if (spacing == "R") return std::lerp(ends[0], ends[1], share);
    if (point == 0 || point == count - 1) return ends[point == 0 ? 0 : 1];
    return std::sqrt(std::lerp(ends[0] * ends[0], ends[1] * ends[1], share));
  }
};

Heading read_heading(TextReader& reader) {
  const Words words = next_uncommented_words(reader);
  if (words.empty()) reader.fail("the file ends before the line 'N POINTS' of its last table");
  Heading heading;
  for (std::size_t at = 0; at < words.size();) {
    const std::string_view key = words[at++];
    const auto next = [&] {
      if (at == words.size()) reader.fail(fmt::format("{} lacks a value", key));
      return words[at++];
    };
    if (key == "N") {
      heading.count = reader.integer(next(), "N");
    } else if (key == "R" || key == "RSQ" || key == "BITMAP") {
      heading.spacing = key;
      heading.ends = {reader.number(next(), key), reader.number(next(), key)};
    } else if (key == "FPRIME") {
      heading.force_slopes = {reader.number(next(), key), reader.number(next(), key)};
    } else {
      reader.fail("expected N, R, RSQ or FPRIME after a table's keyword, not " + quote(key));
    }
  }
  if (heading.count < 2 || heading.count > max_table_values)
    reader.fail(fmt::format("a table needs N, from 2 to {}", max_table_values));
  return heading;
}

Words next_point(TextReader& reader, const Heading& heading, std::int64_t point) {
  Words words = next_uncommented_words(reader);
  if (words.empty())
    reader.fail(fmt::format("the file ends after {} of a table's {} points", point, heading.count));
  if (words.size() < 4) {
    reader.fail(fmt::format("expected 'INDEX r ENERGY FORCE' for point {} of {}", point + 1,
                            heading.count));
  }
  return words;
}

// A sign or a unit that is wrong in one column shows at most points, and noise at few.
void warn_if_columns_disagree(const Section& section) {
  std::size_t disagreeing = 0;
  for (std::size_t k = 1; k + 1 < section.r.size(); ++k) {
    const auto fall = [&](std::size_t from) {
      return (section.energy[from] - section.energy[from + 1]) /
             (section.r[from + 1] - section.r[from]);
    };
    const double low = std::min(fall(k - 1), fall(k)), high = std::max(fall(k - 1), fall(k));
    const double margin = 0.02 * std::abs(section.force[k]);
    if (section.force[k] < low - margin || section.force[k] > high + margin) ++disagreeing;
  }
  if (2 * disagreeing > section.r.size()) {
    warn(
        fmt::format("{}: at {} of the table's {} points the force is not -dE/dr; each column is "
                    "used as it stands",
                    section.source, disagreeing, section.r.size()));
  }
}

std::string units_in_first_line(TextReader& reader) {
  if (!reader.next_line()) return {};
  reader.put_back_line();
  return units_tag(reader);
}

Section read_points(TextReader& reader, const Heading& heading) {
  if (heading.spacing == "BITMAP") reader.fail("a BITMAP table cannot be read; write it with RSQ");
  if (!heading.spacing.empty() && !(0 < heading.ends[0] && heading.ends[0] < heading.ends[1]))
    reader.fail(fmt::format("{} needs two rising distances above 0", heading.spacing));
  Section section{reader.location(reader.line_number()), {}, {}, {}, heading.force_slopes};
  bool warned = false;
  for (std::int64_t point = 0; point < heading.count; ++point) {
    const Words words = next_point(reader, heading, point);
    reader.integer(words[0], "the index");
    const double written = reader.number(words[1], "r");
    const double r = heading.spacing.empty() ? written : heading.distance(point);
    if (r <= (point == 0 ? 0 : section.r.back()) || r > max_length)
      reader.fail(
          fmt::format("r is {}, but must rise from above 0 to at most {:g}", r, max_length));
    if (std::abs(written - r) > 0.01 * r && !std::exchange(warned, true)) {
      warn(fmt::format(
          "{}: r is {}, but {} puts this point at {:g}; the heading's distances are used",
          reader.location(reader.line_number()), written, heading.spacing, r));
    }
    section.r.push_back(r);
    section.energy.push_back(reader.number(words[2], "the energy"));
    section.force.push_back(reader.number(words[3], "the force"));
  }
  warn_if_columns_disagree(section);
  return section;
}

}  // namespace

Section Section::read(const std::string& path, std::string_view keyword) {
  TextReader reader(path);
  const std::string units = units_in_first_line(reader);
  std::optional<Section> found;
  std::vector<std::string> keywords;
  for (Words words; !(words = next_uncommented_words(reader)).empty();) {
    if (words.size() >= 4 && std::ranges::all_of(words, [](auto w) { return !!parse_number(w); }))
      reader.fail("expected a table's keyword, not a point; is N too small, or missing?");
    const bool wanted = keyword.empty() || words[0] == keyword;
    if (wanted && found && !keyword.empty())
      reader.fail("a second table is named " + quote(keyword));
    keywords.push_back(quote(words[0]));
    const Heading heading = read_heading(reader);
    if (wanted && !found) {
      found = read_points(reader, heading);
    } else {
      for (std::int64_t point = 0; point < heading.count; ++point)
        next_point(reader, heading, point);
    }
  }
  if (keywords.empty()) throw InputError(fmt::format("{}: the file has no table", path));
  if (!found) {
    throw InputError(fmt::format("{} has no table {}, only {}", path, quote(keyword),
                                 fmt::join(keywords, ", ")));
  }
  if (keyword.empty() && keywords.size() > 1) {
    throw InputError(fmt::format("{} has the tables {}; choose with --pair-coeff 'I J KEYWORD'",
                                 path, fmt::join(keywords, ", ")));
  }
  found->units = units;
  return *std::move(found);
}

}  // namespace forcebench::table
