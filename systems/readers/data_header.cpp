#include "systems/readers/data_header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/limits.hpp"

namespace forcebench {
namespace {

// A header line is values and then a keyword.
struct BoxKeyword {
  std::string_view name;
  std::size_t values;
};

constexpr std::array box_keywords{BoxKeyword{"xlo xhi", 2}, BoxKeyword{"ylo yhi", 2},
                                  BoxKeyword{"zlo zhi", 2}, BoxKeyword{"xy xz yz", 3},
                                  BoxKeyword{"avec", 3},    BoxKeyword{"bvec", 3},
                                  BoxKeyword{"cvec", 3},    BoxKeyword{"abc origin", 3}};

class HeaderParser {
 public:
  HeaderParser(TextReader& reader, const ReadOptions& options, Words& words)
      : reader_(reader), options_(options), words_(words) {}

  DataHeader read() {
    // The first line is a title, unless the writer left that out.
    reader_.next_line();
    read_title();
    if (reader_.line_number() > 1 || is_atom_count(reader_.words())) reader_.put_back_line();
    while (next_data_entry(reader_, words_)) read_header_line();
    if (header_.atoms.line == 0)
      reader_.fail("the header of a LAMMPS data file needs a line 'N atoms'");
    header_.box = header_box();
    return std::move(header_);
  }

 private:
  struct HeaderValues {
    Vec3 values;
    long line = 0;
  };

  // LAMMPS ends the title with "units = real".
  void read_title() {
    const Words& words = reader_.words();
    const std::size_t count = words.size();
    if (count > 3 && words[count - 3] == "units" && words[count - 2] == "=")
      state_units(reader_, words.back(), header_.physics);
  }

  void read_header_line() {
    const std::string text = join_words(words_);
    const auto has_keyword = [&](std::string_view keyword, std::size_t values) {
      if (!text.ends_with(fmt::format(" {}", keyword))) return false;
      if (words_.size() != values + 1 + std::ranges::count(keyword, ' '))
        reader_.fail(fmt::format("expected {} before '{}', not {}",
                                 values == 1 ? "a count" : fmt::format("{} numbers", values),
                                 keyword, quote(text)));
      return true;
    };
    if (has_keyword("atoms", 1)) {
      header_.atoms = {reader_.integer(words_[0], "the number of atoms"), reader_.line_number()};
      if (header_.atoms.atoms < 0)
        reader_.fail(fmt::format("the number of atoms is {}", header_.atoms.atoms));
    } else if (has_keyword("atom types", 1)) {
      header_.types = reader_.integer(words_[0], "the number of atom types");
      if (header_.types < 1 || header_.types > max_types)
        reader_.fail(fmt::format("{} atom types are outside the limits of 1 and {}", header_.types,
                                 max_types));
    } else if (const auto* keyword = std::ranges::find_if(
                   box_keywords,
                   [&](const auto& row) { return has_keyword(row.name, row.values); });
               keyword != box_keywords.end()) {
      HeaderValues& entry = box_values_[keyword->name];
      entry.line = reader_.line_number();
      for (std::size_t k = 0; k < keyword->values; ++k)
        entry.values[k] = reader_.number(words_[k], fmt::format("a value of {}", keyword->name));
    } else if (words_.size() < 2 || !parse_integer(words_[0]) || parse_number(words_[1])) {
      // All the others count something, such as bonds. A damaged tilt must not pass for one.
      reader_.fail("this is no line of a LAMMPS data file's header: " + quote(text));
    } else if (const std::int64_t count = reader_.integer(words_[0], "a count");
               words_.size() == 2 && count > 0) {
      if (words_[1] == "bonds") header_.bonds = count;
      if (text.ends_with(" bonds") || text.ends_with(" angles") || text.ends_with(" dihedrals") ||
          text.ends_with(" impropers"))
        header_.bonded_terms.push_back(text);
    }
  }

  Box header_box() const {
    if (options_.box) {
      if (box_values_.empty()) return Box::orthogonal(*options_.box, true);
      reader_.fail_at(box_values_.begin()->second.line,
                      "--box does not apply: the file has a box of its own");
    }
    long line = 0;
    const auto required = [&](std::string_view keyword) {
      if (!box_values_.contains(keyword))
        reader_.fail(fmt::format("the header ends with no '{}' line for the box", keyword));
      line = box_values_.at(keyword).line;
      return box_values_.at(keyword).values;
    };
    const auto or_zero = [&](std::string_view keyword) {
      return box_values_.contains(keyword) ? box_values_.at(keyword).values : Vec3{};
    };
    Box box = Box::orthogonal({}, true);
    if (box_values_.contains("avec")) {
      box.edges = {required("avec"), required("bvec"), required("cvec")};
      box.origin = or_zero("abc origin");
    } else {
      // Unlike a dump's, these bounds are those of the cell before it is tilted.
      for (int k = 0; k < 3; ++k) {
        const Vec3 bounds = required(box_keywords[k].name);
        box.origin[k] = bounds[0];
        box.edges[k][k] = bounds[1] - bounds[0];
        if (box.edges[k][k] <= 0)
          reader_.fail_at(line, fmt::format("the box is flat: its {} length is {:g}", "xyz"[k],
                                            box.edges[k][k]));
      }
      const Vec3 tilt = or_zero("xy xz yz");
      box.edges[1].x = tilt[0];
      box.edges[2].x = tilt[1];
      box.edges[2].y = tilt[2];
    }
    require_valid_box(reader_, line, box);
    return box;
  }

  TextReader& reader_;
  const ReadOptions& options_;
  Words& words_;
  std::map<std::string_view, HeaderValues> box_values_;
  DataHeader header_;
};

}  // namespace

DataHeader DataHeader::read(TextReader& reader, const ReadOptions& options, Words& words) {
  return HeaderParser(reader, options, words).read();
}

bool next_data_entry(TextReader& reader, Words& words) {
  words = next_uncommented_words(reader);
  return std::ranges::any_of(words, [](std::string_view word) {
    return (word[0] >= '0' && word[0] <= '9') || parse_number(word);
  });
}

bool is_atom_count(const Words& words) {
  return words.size() == 2 && words[1] == "atoms" && parse_integer(words[0]);
}

}  // namespace forcebench
