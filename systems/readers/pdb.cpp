#include "systems/readers/pdb.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "systems/readers/frame.hpp"

namespace forcebench {
namespace {

constexpr std::size_t record_width = 6;
constexpr std::size_t x_column = 30;
constexpr std::size_t coordinate_width = 8;
constexpr std::size_t z_end = x_column + 3 * coordinate_width;

bool is_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }
bool is_real(std::string_view word) { return word.find('.') != word.npos && parse_number(word); }
bool is_symbol(std::string_view word) {
  return !word.empty() && word.size() <= 2 && std::ranges::all_of(word, is_letter);
}

std::string_view field(std::string_view line, std::size_t first, std::size_t width) {
  return trimmed(line.substr(std::min(first, line.size()), width));
}

// The letters that a line starts with, which a long serial number may touch.
std::string_view record_of(std::string_view line) {
  const std::string_view start = line.substr(0, record_width);
  return start.substr(0, std::ranges::find_if_not(start, is_letter) - start.begin());
}

bool is_atom_record(std::string_view record) { return record == "ATOM" || record == "HETATM"; }

struct PdbAtom {
  std::string_view serial;
  std::string_view name;
  std::array<std::string_view, 3> position;
  std::string_view element;
  // These two only for one of several places of an atom.
  std::string_view alternate;
  std::string_view residue;
};

// How far numbers that outgrew their fields have pushed the coordinates to the right. None if the
// line is not in fixed columns.
std::optional<std::size_t> shift_of_columns(std::string_view line) {
  if (line.find('\t') != line.npos) return std::nullopt;
  const auto all_three = [](std::size_t first, const auto& holds) {
    return holds(first) && holds(first + coordinate_width) && holds(first + 2 * coordinate_width);
  };
  const auto has_three_decimals = [&](std::size_t first) {
    const std::string_view tail = field(line, first + 4, 4);
    return tail.size() == 4 && tail[0] == '.' && is_real(field(line, first, coordinate_width));
  };
  for (std::size_t shift = 0; shift < coordinate_width; ++shift) {
    // Without a blank before it, x itself has outgrown its field.
    if (all_three(x_column + shift, has_three_decimals) &&
        (shift == 0 || line[x_column + shift - 1] == ' '))
      return shift;
  }
  // Other spellings and damaged values are in columns too, if no field's edge cuts a word.
  const auto starts_cleanly = [&](std::size_t at) {
    return at >= line.size() || line[at - 1] == ' ' || line[at] == ' ' || line[at] == '-';
  };
  const auto is_whole = [&](std::size_t at) { return is_real(field(line, at, coordinate_width)); };
  constexpr std::size_t name_end = 16;
  if (line.find('.', name_end) < x_column) return std::nullopt;
  if (!starts_cleanly(z_end)) return std::nullopt;
  if (all_three(x_column, starts_cleanly) || all_three(x_column, is_whole)) return 0;
  return std::nullopt;
}

PdbAtom atom_in_columns(std::string_view line, std::size_t shift) {
  const std::size_t serial_start = record_of(line).size();
  // The serial number has grown if it reaches into the blank column after it.
  const std::size_t serial_end = std::min(line.find(' ', 11), 11 + shift);
  PdbAtom atom;
  atom.serial = field(line, serial_start, serial_end - serial_start);
  atom.name = field(line, serial_end + 1, 4);
  for (std::size_t k = 0; k < 3; ++k)
    atom.position[k] = field(line, x_column + shift + k * coordinate_width, coordinate_width);
  atom.element = field(line, 76 + shift, 2);
  // A line that stops inside z has lost digits.
  if (line.size() < z_end && atom.position[2].size() - atom.position[2].find('.') < 4 &&
      atom.position[1].size() - atom.position[1].find('.') == 4) {
    atom.position[2] = {};
  }
  // Where the occupancy is whole, the mark's column may hold the end of a long name.
  if (const double occupancy = parse_number(field(line, z_end + shift, 6)).value_or(1);
      (occupancy > 0 && occupancy < 1) || field(line, serial_end + 4, 1).empty()) {
    atom.alternate = field(line, serial_end + 5, 1);
    atom.residue = field(line, serial_end + 10, 6);
  }
  return atom;
}

PdbAtom atom_in_words(const TextReader& reader, std::string_view line) {
  Words words;
  split_words(line.substr(record_of(line).size()), words);
  const auto is_coordinate = [](std::string_view word) {
    const bool has_letter = parse_number(word) && std::ranges::any_of(word, is_letter);
    return word.find('.') != word.npos || has_letter || word.starts_with("*******");
  };
  const auto x =
      words.size() < 5 ? words.end() : std::find_if(words.begin() + 2, words.end(), is_coordinate);
  if (words.end() - x < 3)
    reader.fail("an atom needs x, y and z in columns 31 to 54, not " +
                quote(field(line, x_column, line.npos)));
  if (x - words.begin() > 3 && parse_integer(x[-1]) && parse_integer(x[-2]))
    reader.fail("cannot tell whether " + quote(x[-1]) + " is x; give coordinates a decimal point");
  PdbAtom atom;
  atom.serial = words[0];
  atom.name = words[1];
  atom.position = {x[0], x[1], x[2]};
  // The last word may also name a segment.
  if (lower_case(atom.name).find(lower_case(words.back())) != std::string::npos)
    atom.element = words.back();
  return atom;
}

// The element, or else the name less its numbering: H for H1 and for 2H.
std::string_view species_of(const PdbAtom& atom) {
  if (is_symbol(atom.element)) return atom.element;
  const auto* const first = std::ranges::find_if(atom.name, is_letter);
  if (first == atom.name.end()) return atom.name;
  return {first, std::find_if_not(first, atom.name.end(), is_letter)};
}

// None for the cells that stand for "not a crystal".
std::optional<Box> read_cell(TextReader& reader, double angstroms_per_unit) {
  const std::string_view line = trimmed(reader.line());
  Words words;
  split_words(line.substr(record_width), words);
  const auto is_value = [](std::string_view word) { return parse_number(word).has_value(); };
  if (words.size() < 6 || !std::all_of(words.begin(), words.begin() + 6, is_value)) {
    words = {field(line, 6, 9),  field(line, 15, 9), field(line, 24, 9),
             field(line, 33, 7), field(line, 40, 7), field(line, 47, 7)};
  }
  Vec3 length;
  Vec3 cosine;
  for (int k = 0; k < 3; ++k) length[k] = reader.number(words[k], "a length of CRYST1");
  if (length == Vec3{1, 1, 1} || length == Vec3{}) return std::nullopt;
  for (int k = 0; k < 3; ++k) {
    const double angle = reader.number(words[3 + k], "an angle of CRYST1");
    if (length[k] <= 0 || angle <= 0 || angle >= 180) {
      reader.fail(fmt::format("the box is flat: it has a length of {:g} and an angle of {:g}",
                              length[k], angle));
    }
    length[k] /= angstroms_per_unit;
    // Exactly 0 for a right angle.
    cosine[k] = std::sin((90 - angle) * std::numbers::pi / 180);
  }
  const double sine = std::sqrt(1 - cosine.z * cosine.z);
  const double slant = (cosine.x - cosine.y * cosine.z) / sine;
  const double height_squared = 1 - cosine.y * cosine.y - slant * slant;
  if (!(height_squared > 1e-12)) reader.fail("the box is flat: its three angles span no volume");
  Box box = Box::orthogonal(length, true);
  box.edges[1] = length.y * Vec3{cosine.z, sine, 0};
  box.edges[2] = length.z * Vec3{cosine.y, slant, std::sqrt(height_squared)};
  require_valid_box(reader, reader.line_number(), box);
  return box;
}

class PdbParser {
 public:
  PdbParser(TextReader& reader, const ReadOptions& options)
      : reader_(reader), options_(options), frame_(reader, options) {}

  Configuration read() {
    long frames = 0;
    bool in_frame = false;
    while (reader_.next_line()) {
      const std::string_view line = trimmed(reader_.line());
      const std::string_view record = record_of(line);
      if (is_atom_record(record)) {
        if (!std::exchange(in_frame, true)) ++frames;
        if (frames > options_.frame) add_atom(line);
      } else if (record == "END" || record == "ENDMDL" || record == "MODEL") {
        in_frame = false;
        if (frames > options_.frame) break;
      } else if (line.starts_with("CONECT")) {
        leave_out(reader_.path(), "the bonds of CONECT records", "--topology gives a force field");
      } else if (line.starts_with("CRYST1")) {
        // It holds for later frames too, until the next one.
        cell_ = read_cell(reader_, unit());
        if (cell_ && options_.box) reader_.fail("--box does not apply: the file has its own cell");
      }
    }
    if (frames <= options_.frame) fail_no_frame(reader_, options_.frame, frames);

    Box box = options_.box ? Box::orthogonal(*options_.box, true) : cell_.value_or(Box{});
    enclose_atoms(frame_.positions(), box);
    Configuration configuration = frame_.finish(box);
    configuration.angstroms = unit();
    use_as_ids_if_rising(std::move(serials_), configuration.atoms);
    return configuration;
  }

 private:
  double unit() const { return options_.angstroms_per_unit.value_or(1); }

  void add_atom(std::string_view line) {
    const std::optional<std::size_t> shift = shift_of_columns(line);
    const PdbAtom atom = shift ? atom_in_columns(line, *shift) : atom_in_words(reader_, line);
    if (!atom.alternate.empty()) {
      const auto first = alternate_of_residue_.emplace(atom.residue, atom.alternate[0]).first;
      if (first->second != atom.alternate[0]) return;
    }
    constexpr std::array names{"x", "y", "z"};
    Vec3 position;
    for (int k = 0; k < 3; ++k) position[k] = reader_.number(atom.position[k], names[k]) / unit();
    frame_.add(std::nullopt, frame_.named_type(species_of(atom)), position, {});
    serials_.push_back(parse_integer(atom.serial).value_or(0));
  }

  TextReader& reader_;
  const ReadOptions& options_;
  FrameBuilder frame_;
  std::optional<Box> cell_;
  std::vector<std::int64_t> serials_;
  std::map<std::string, char> alternate_of_residue_;
};

}  // namespace

bool opens_pdb(const Opening& opening) {
  // An entry of the data bank may have thousands of lines before its cell and its atoms.
  return record_of(opening[0]) == "HEADER" ||
         std::ranges::any_of(opening, [](std::string_view line) {
           return line.starts_with("CRYST1") || is_atom_record(record_of(line));
         });
}

Configuration read_pdb(TextReader& reader, const ReadOptions& options) {
  return PdbParser(reader, options).read();
}

}  // namespace forcebench
