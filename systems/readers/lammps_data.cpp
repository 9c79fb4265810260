#include "systems/readers/lammps_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/limits.hpp"
#include "systems/core/named_rows.hpp"
#include "systems/readers/frame.hpp"

namespace forcebench {
namespace {

// The id comes first and the position last, before three optional image flags.
struct AtomStyle {
  std::string_view name;
  std::size_t type_column;
  std::size_t columns;

  bool fits(std::size_t count) const { return count == columns || count == columns + 3; }
};

constexpr std::array atom_styles{AtomStyle{"atomic", 1, 5},    AtomStyle{"charge", 1, 6},
                                 AtomStyle{"molecular", 2, 6}, AtomStyle{"full", 2, 7},
                                 AtomStyle{"bond", 2, 6},      AtomStyle{"angle", 2, 6}};

// A header line is values and then a keyword.
struct BoxKeyword {
  std::string_view name;
  std::size_t values;
};

constexpr std::array box_keywords{BoxKeyword{"xlo xhi", 2}, BoxKeyword{"ylo yhi", 2},
                                  BoxKeyword{"zlo zhi", 2}, BoxKeyword{"xy xz yz", 3},
                                  BoxKeyword{"avec", 3},    BoxKeyword{"bvec", 3},
                                  BoxKeyword{"cvec", 3},    BoxKeyword{"abc origin", 3}};

bool is_atom_count(const Words& words) {
  return words.size() == 2 && words[1] == "atoms" && parse_integer(words[0]);
}

class DataParser {
 public:
  DataParser(TextReader& reader, const ReadOptions& options) : reader_(reader), options_(options) {
    if (!options.atom_style.empty())
      style_ = &find_row(atom_styles, options.atom_style, "--atom-style");
  }

  Configuration read() {
    // The first line is a title, unless the writer left that out.
    reader_.next_line();
    if (reader_.line_number() > 1 || is_atom_count(reader_.words())) reader_.put_back_line();
    while (next_entry()) read_header_line();
    if (count_.line == 0) reader_.fail("the header of a LAMMPS data file needs a line 'N atoms'");
    const Box box = header_box();

    while (!words_.empty()) {
      const std::string section = lower_case(join_words(words_));
      if (section == "atoms") {
        read_atoms(box);
      } else if (section == "velocities") {
        read_velocities();
      } else if (section == "masses") {
        read_masses();
      } else if (section == "atom type labels") {
        read_labels();
      } else {
        while (next_entry()) continue;
      }
    }
    if (file_.atoms.size() == 0) reader_.fail("the file ends with no Atoms section");
    if (options_.frame > 0) fail_no_frame(reader_, options_.frame, 1);
    describe_types();
    return std::move(file_);
  }

 private:
  struct HeaderValues {
    Vec3 values;
    long line = 0;
  };

  // False at the end of the file, or at a section's heading: a line with no digit to start a word.
  bool next_entry() {
    words_ = next_uncommented_words(reader_);
    return std::ranges::any_of(words_, [](std::string_view word) {
      return (word[0] >= '0' && word[0] <= '9') || parse_number(word);
    });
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
      count_ = {reader_.integer(words_[0], "the number of atoms"), reader_.line_number()};
      if (count_.atoms < 0) reader_.fail(fmt::format("the number of atoms is {}", count_.atoms));
    } else if (has_keyword("atom types", 1)) {
      declared_types_ = reader_.integer(words_[0], "the number of atom types");
      if (declared_types_ < 1 || declared_types_ > max_types)
        reader_.fail(fmt::format("{} atom types are outside the limits of 1 and {}",
                                 declared_types_, max_types));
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

  // From "Atoms # full" or "Atoms # atomic/kk". Null for a comment that is prose.
  const AtomStyle* style_in_heading() const {
    const std::size_t mark = reader_.line().find('#');
    Words comment;
    if (mark != std::string_view::npos) split_words(reader_.line().substr(mark + 1), comment);
    if (comment.empty()) return nullptr;
    const std::string name = lower_case(comment[0].substr(0, comment[0].find('/')));
    const auto* style = std::ranges::find(atom_styles, name, &AtomStyle::name);
    if (style != atom_styles.end()) return style;
    constexpr std::array<std::string_view, 12> other_styles{
        "body", "dipole", "electron", "ellipsoid", "hybrid",   "line",
        "peri", "sph",    "sphere",   "spin",      "template", "tri"};
    if (comment.size() > 1 && std::ranges::count(other_styles, name) == 0) return nullptr;
    reader_.fail(
        fmt::format("the atom style {} cannot be read; if its columns are those of one of "
                    "{}, name that in --atom-style",
                    quote(name), row_names(atom_styles)));
  }

  const AtomStyle& style_by_columns() const {
    const auto fits = [&](const AtomStyle& style) { return style.fits(words_.size()); };
    const auto* first = std::ranges::find_if(atom_styles, fits);
    if (first == atom_styles.end())
      reader_.fail(fmt::format("{} columns fit none of the atom styles {}", words_.size(),
                               row_names(atom_styles)));
    if (const auto* second = std::find_if(first + 1, atom_styles.end(), fits);
        second != atom_styles.end()) {
      reader_.fail(fmt::format("{} columns fit the atom styles {} and {}; name one in --atom-style",
                               words_.size(), first->name, second->name));
    }
    return *first;
  }

  std::int32_t type_in(std::string_view word) const {
    if (const auto label = type_of_label_.find(word); label != type_of_label_.end())
      return label->second;
    const std::int64_t number = reader_.integer(word, "the atom type");
    const std::int64_t last = declared_types_ > 0 ? declared_types_ : max_types;
    if (number < 1 || number > last)
      reader_.fail(fmt::format("the atom type is {}; types run from 1 to {}", number, last));
    return static_cast<std::int32_t>(number - 1);
  }

  // Calls read_line() for as many entries as there are atoms, which must be all of the section.
  void for_each_atom_entry(const auto& read_line) {
    for (std::int64_t atom = 0; atom < count_.atoms; ++atom) {
      if (!next_entry()) count_.fail_short(reader_, atom);
      read_line();
    }
    if (next_entry()) count_.fail_long(reader_);
  }

  void read_atoms(const Box& box) {
    if (file_.atoms.size() > 0) reader_.fail("the file has a second Atoms section");
    if (style_ == nullptr) style_ = style_in_heading();
    FrameBuilder frame(reader_, options_, count_);
    for_each_atom_entry([&] {
      if (style_ == nullptr) style_ = &style_by_columns();
      if (!style_->fits(words_.size()))
        reader_.fail(
            fmt::format("the line has {} values, but --atom-style {} has {}, or {} with "
                        "image flags",
                        words_.size(), style_->name, style_->columns, style_->columns + 3));
      // Atoms are wrapped anyway, but other numbers here would mean another style.
      for (std::size_t column = style_->columns; column < words_.size(); ++column)
        reader_.integer(words_[column], "an image flag");
      frame.add(reader_.integer(words_[0], "the atom id"), type_in(words_[style_->type_column]),
                vector_at(style_->columns - 3, {"x", "y", "z"}), {});
    });
    file_ = frame.finish(box);
  }

  Vec3 vector_at(std::size_t first, const std::array<std::string_view, 3>& names) const {
    Vec3 vector;
    for (int k = 0; k < 3; ++k) vector[k] = reader_.number(words_[first + k], names[k]);
    return vector;
  }

  void read_velocities() {
    Atoms& atoms = file_.atoms;
    if (atoms.size() == 0) reader_.fail("Velocities must come after Atoms");
    const std::vector<std::uint32_t> order = atoms.order_by_id();
    std::vector<bool> seen(atoms.size());
    for_each_atom_entry([&] {
      if (words_.size() < 4) reader_.fail("expected id vx vy vz, not " + quote(reader_.line()));
      const std::int64_t id = reader_.integer(words_[0], "the atom id");
      const auto atom =
          std::ranges::partition_point(order, [&](std::uint32_t i) { return atoms.id[i] < id; });
      if (atom == order.end() || atoms.id[*atom] != id)
        reader_.fail(fmt::format("there is no atom {} for this velocity", id));
      if (seen[*atom]) reader_.fail(fmt::format("atom {} has a second velocity", id));
      seen[*atom] = true;
      atoms.velocity[*atom] = vector_at(1, {"vx", "vy", "vz"});
      require_valid_velocity(reader_, atoms.velocity[*atom]);
    });
  }

  void read_masses() {
    masses_line_ = reader_.line_number();
    while (next_entry()) {
      if (words_.size() < 2) reader_.fail("expected a type and a mass, not " + quote(words_[0]));
      const double mass = reader_.number(words_[1], "the mass");
      if (mass <= 0) reader_.fail(fmt::format("the mass is {}, and must be above 0", mass));
      mass_of_type_[type_in(words_[0])] = mass;
    }
  }

  void read_labels() {
    while (next_entry()) {
      if (words_.size() != 2 || parse_number(words_[1]))
        reader_.fail("expected a type and its label, not " + quote(reader_.line()));
      type_of_label_.emplace(words_[1], type_in(words_[0]));
    }
  }

  void describe_types() {
    const auto types =
        std::max<std::int64_t>(declared_types_, std::ranges::max(file_.atoms.type) + 1);
    file_.type_count = types;
    for (std::int32_t type = 0; type < types && !mass_of_type_.empty(); ++type) {
      if (!mass_of_type_.contains(type))
        reader_.fail_at(masses_line_, fmt::format("Masses has none for atom type {}", type + 1));
      file_.mass.push_back(mass_of_type_.at(type));
    }
    // The numbers fix the order of types, so --elements only renames them.
    const std::vector<std::string>& names = options_.elements;
    for (const auto& [label, type] : type_of_label_) {
      if (std::ranges::count(names, label) > 0 &&
          (type >= std::ssize(names) || names[type] != label)) {
        reader_.fail(
            fmt::format("the file labels type {} as {}, which --elements gives to another type",
                        type + 1, quote(label)));
      }
    }
    if (type_of_label_.empty() || !names.empty()) return;
    file_.species.resize(types);
    for (const auto& [label, type] : type_of_label_) {
      if (type < types) file_.species[type] = label;
    }
  }

  TextReader& reader_;
  const ReadOptions& options_;
  Words words_;  // Of the current line, less its comment.
  AtomCount count_;
  std::int64_t declared_types_ = 0;
  std::map<std::string_view, HeaderValues> box_values_;
  const AtomStyle* style_ = nullptr;
  std::map<std::string, std::int32_t, std::less<>> type_of_label_;
  std::map<std::int32_t, double> mass_of_type_;
  long masses_line_ = 0;
  Configuration file_;
};

}  // namespace

bool opens_lammps_data(const Opening& opening) {
  bool counts_atoms = false;
  Words words;
  for (const std::string_view line : opening) {
    split_words(line.substr(0, line.find('#')), words);
    counts_atoms = counts_atoms || is_atom_count(words);
    if (counts_atoms && !words.empty() && (words.back() == "xhi" || words[0] == "Atoms"))
      return true;
  }
  return false;
}

Configuration read_lammps_data(TextReader& reader, const ReadOptions& options) {
  return DataParser(reader, options).read();
}

}  // namespace forcebench
