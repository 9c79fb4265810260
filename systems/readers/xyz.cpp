#include "systems/readers/xyz.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/periodic_table.hpp"
#include "systems/readers/frame.hpp"

namespace forcebench {
namespace {

// The key=value pairs of a comment line, with keys in lower case.
using Keys = std::map<std::string, std::string>;

struct XyzColumns {
  std::size_t count = 4;
  std::size_t position = 1;
  std::optional<std::size_t> species = 0;
  std::optional<std::size_t> type;
  std::optional<std::size_t> id;
  std::optional<std::size_t> velocity, momentum, mass, charge;
};

void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
}

// Takes a bare word, or a quoted or bracketed run without its delimiters, off the text. The line
// may be free prose, so a run that is never closed is a bare word.
std::string_view take_token(std::string_view& text, std::string_view word_ends) {
  if (text.empty()) return {};
  if (const std::size_t kind = std::string_view("\"'{[").find(text[0]); kind != text.npos) {
    const char closer = "\"'}]"[kind];
    int depth = 1;
    for (std::size_t at = 1; at < text.size(); ++at) {
      if (text[at] == '\\') {
        ++at;
      } else if (text[at] == closer && --depth == 0) {
        const std::string_view inside = text.substr(1, at - 1);
        text.remove_prefix(at + 1);
        return inside;
      } else if (text[at] == text[0]) {
        ++depth;
      }
    }
  }
  const std::string_view word = text.substr(0, text.find_first_of(word_ends, 1));
  text.remove_prefix(word.size());
  return word;
}

Keys read_keys(TextReader& reader) {
  const std::string line = join_words(reader.words());
  Keys keys;
  for (std::string_view text = line; !text.empty(); skip_blanks(text)) {
    std::string_view key = take_token(text, " =");
    skip_blanks(text);
    if (!text.starts_with('=')) continue;
    text.remove_prefix(1);
    skip_blanks(text);
    key.remove_prefix(std::min(key.find_first_not_of("#,;"), key.size()));
    keys.emplace(lower_case(key), take_token(text, " "));
  }
  // Else a stray quote would turn a periodic system into an open one without a word.
  if (!keys.contains("lattice") && line.find("Lattice=") != line.npos) {
    reader.fail("Lattice= is inside another value or word; check the quotes and blanks before it");
  }
  return keys;
}

// The elements of a list, written "1 2 3", [1, 2, 3] or [[1, 2], [3, 4]].
std::vector<std::string> list_of(std::string value, std::string_view separators = ",[]") {
  std::replace_if(
      value.begin(), value.end(), [&](char c) { return separators.find(c) != separators.npos; },
      ' ');
  Words words;
  split_words(value, words);
  return {words.begin(), words.end()};
}

std::vector<Vec3> read_vectors(const TextReader& reader, std::string_view key,
                               const std::string& value, std::size_t count) {
  const std::vector<std::string> words = list_of(value);
  if (words.size() != 3 * count) {
    reader.fail(
        fmt::format("{} needs {} numbers in double quotes, not {}", key, 3 * count, quote(value)));
  }
  std::vector<Vec3> vectors(count);
  for (std::size_t n = 0; n < words.size(); ++n) {
    vectors[n / 3][n % 3] = reader.number(words[n], fmt::format("a value of {}", key));
  }
  return vectors;
}

std::array<bool, 3> read_pbc(const TextReader& reader, const std::string& value) {
  const std::vector<std::string> words = list_of(lower_case(value));
  std::array<bool, 3> periodic{};
  for (std::size_t k = 0; k < 3; ++k) {
    const std::string word = words.size() == 3 ? words[k] : (words.size() == 1 ? words[0] : "");
    periodic[k] = word == "t" || word == "true" || word == "1";
    if (!periodic[k] && word != "f" && word != "false" && word != "0") {
      reader.fail("pbc needs three of T and F in double quotes, not " + quote(value));
    }
  }
  return periodic;
}

// Open sides may be left with zero edges.
Box read_box(const TextReader& reader, const Keys& keys, const ReadOptions& options) {
  constexpr std::array open{false, false, false};
  const auto is_zero = [](const std::string& word) { return parse_number(word) == 0.0; };
  const bool has_lattice =
      keys.contains("lattice") && (list_of(keys.at("lattice")).size() != 9 ||
                                   !std::ranges::all_of(list_of(keys.at("lattice")), is_zero));
  Box box;
  if (keys.contains("pbc")) box.periodic = read_pbc(reader, keys.at("pbc"));

  if (options.box) {
    if (has_lattice) reader.fail("--box does not apply: the file has its own Lattice");
    box.edges = Box::orthogonal(*options.box, true).edges;
    // Writers mark every file that has no cell as open.
    if (box.periodic == open) box.periodic.fill(true);
  } else if (has_lattice) {
    std::ranges::copy(read_vectors(reader, "Lattice", keys.at("lattice"), 3), box.edges.begin());
    if (keys.contains("origin"))
      box.origin = read_vectors(reader, "Origin", keys.at("origin"), 1)[0];
    if (!keys.contains("pbc")) box.periodic.fill(true);
  } else if (box.periodic != open) {
    reader.fail("pbc makes a side periodic, but there is no Lattice; add one, or give --box");
  }

  for (int k = 0; k < 3; ++k) {
    if (box.periodic[k] && box.edges[k] == Vec3{}) {
      reader.fail(fmt::format("the box is flat: periodic Lattice vector {} is zero", k + 1));
    }
  }
  Box completed = box;
  enclose_atoms(std::array{box.origin}, completed);
  require_valid_box(reader, reader.line_number(), completed);
  return box;
}

XyzColumns read_columns(const TextReader& reader, const Keys& keys) {
  if (!keys.contains("properties")) return {};
  const std::vector<std::string> fields = list_of(lower_case(keys.at("properties")), ":");
  if (fields.size() % 3 != 0) {
    reader.fail("Properties must be name:type:count triples, not " + quote(keys.at("properties")));
  }
  struct Property {
    std::size_t first;
    std::int64_t width;
    bool is_text;
  };
  std::map<std::string, Property> properties;
  XyzColumns columns;
  columns.count = 0;
  for (std::size_t n = 0; n < fields.size(); n += 3) {
    const std::int64_t width = reader.integer(fields[n + 2], "a column count in Properties");
    if (width < 1 || width > 1'000'000) {
      reader.fail(fmt::format("Properties gives {} {} columns", quote(fields[n]), width));
    }
    properties.emplace(fields[n], Property{columns.count, width, fields[n + 1] == "s"});
    columns.count += width;
  }
  const auto find = [&](std::initializer_list<const char*> names,
                        std::int64_t width) -> std::optional<std::size_t> {
    for (const char* name : names) {
      const auto found = properties.find(name);
      if (found == properties.end()) continue;
      if (found->second.width != width) {
        reader.fail(fmt::format("Properties gives {} {} columns instead of {}", name,
                                found->second.width, width));
      }
      return found->second.first;
    }
    return std::nullopt;
  };

  const std::optional<std::size_t> position = find({"pos", "positions", "position"}, 3);
  if (!position) reader.fail("Properties has no pos:R:3");
  columns.position = *position;
  columns.velocity = find({"velo", "vel", "velocities", "velocity"}, 3);
  if (!columns.velocity) columns.momentum = find({"momenta"}, 3);
  columns.mass = find({"masses", "mass"}, 1);
  columns.charge = find({"initial_charges", "charges", "charge", "q"}, 1);
  columns.id = find({"id"}, 1);
  columns.species = find({"species", "element", "z"}, 1);
  if (const std::optional<std::size_t> type = find({"type"}, 1); type && !columns.species) {
    (properties.at("type").is_text ? columns.species : columns.type) = type;
  }
  return columns;
}

// ASE leaves out the masses where they are the standard ones.
std::optional<double> mass_of_atom(TextReader& reader, const XyzColumns& columns) {
  const Words& words = reader.words();
  if (columns.mass) return reader.number(words[*columns.mass], "the mass");
  if (!columns.momentum) return std::nullopt;
  const std::string_view species = columns.species ? words[*columns.species] : "";
  const std::optional<std::int64_t> number = parse_integer(species);
  if (const auto weight = atomic_weight(number ? symbol_of(*number) : species)) return weight;
  leave_out(reader.path(), "the momenta of atoms with no known mass", "add a column masses:R:1");
  return 0;
}

void add_atom(TextReader& reader, const XyzColumns& columns, FrameBuilder& frame) {
  const Words& words = reader.words();
  if (words.size() < columns.count) {
    reader.fail(fmt::format("an atom needs {} values, but the line has {}: {}", columns.count,
                            words.size(), quote(reader.line())));
  }
  constexpr std::array position_names{"x", "y", "z"};
  constexpr std::array velocity_names{"vx", "vy", "vz"};
  Vec3 position;
  Vec3 velocity;
  for (int k = 0; k < 3; ++k) {
    position[k] = reader.number(words[columns.position + k], position_names[k]);
    if (columns.velocity)
      velocity[k] = reader.number(words[*columns.velocity + k], velocity_names[k]);
  }
  if (const std::optional<double> mass = mass_of_atom(reader, columns)) {
    frame.add_mass(*mass);
    // ASE's unit of time makes an eV of a g/mol times an Angstrom squared.
    const double per_ps = 1 / std::sqrt(metal_units.energy_per_mv2);
    for (int k = 0; k < 3 && columns.momentum && *mass > 0; ++k)
      velocity[k] = reader.number(words[*columns.momentum + k], "a momentum") / *mass * per_ps;
  }
  if (columns.charge) frame.add_charge(read_charge(reader, words[*columns.charge]));
  std::optional<std::int64_t> id;
  if (columns.id) id = reader.integer(words[*columns.id], "the atom id");
  std::int32_t type = 0;
  if (columns.species) type = frame.named_type(words[*columns.species]);
  if (columns.type) type = frame.numbered_type(words[*columns.type]);
  frame.add(id, type, position, velocity);
}

void next_xyz_atom(TextReader& reader, const AtomCount& count, std::int64_t found) {
  if (!reader.next_nonblank_line() || is_count(reader.words())) count.fail_short(reader, found);
}

void require_end_of_xyz_frame(TextReader& reader, const AtomCount& count) {
  if (!reader.next_nonblank_line()) return;
  if (!is_count(reader.words())) count.fail_long(reader);
  reader.put_back_line();
}

Configuration read_xyz_frame(TextReader& reader, const AtomCount& count,
                             const ReadOptions& options) {
  FrameBuilder frame(reader, options, count);
  const Keys keys = read_keys(reader);
  Box box = read_box(reader, keys, options);
  const XyzColumns columns = read_columns(reader, keys);
  const std::string heading = reader.location();
  for (std::int64_t atom = 0; atom < count.atoms; ++atom) {
    next_xyz_atom(reader, count, atom);
    add_atom(reader, columns, frame);
  }
  require_end_of_xyz_frame(reader, count);
  enclose_atoms(frame.positions(), box);
  Configuration configuration = frame.finish(box);
  if (columns.momentum) configuration.physics.units = {&metal_units, heading + ", ASE's momenta"};
  return configuration;
}

}  // namespace

bool opens_xyz(const Opening& opening) { return parse_integer(opening[0]).has_value(); }

Configuration read_xyz(TextReader& reader, const ReadOptions& options) {
  long frames = 0;
  while (reader.next_nonblank_line()) {
    const AtomCount count = AtomCount::read(reader);
    if (!reader.next_line()) count.fail_short(reader, 0);
    if (frames++ == options.frame) return read_xyz_frame(reader, count, options);
    for (std::int64_t atom = 0; atom < count.atoms; ++atom) next_xyz_atom(reader, count, atom);
    require_end_of_xyz_frame(reader, count);
  }
  fail_no_frame(reader, options.frame, frames);
}

}  // namespace forcebench
