#include "systems/readers/lammps_dump.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "systems/readers/frame.hpp"

namespace forcebench {
namespace {

using Column = std::optional<std::size_t>;

struct DumpColumns {
  std::vector<std::string> names;
  Column id;
  Column type;
  Column species;
  Column mass, charge;
  std::array<std::size_t, 3> position{};
  std::array<bool, 3> scaled{};
  std::array<Column, 3> velocity;

  Column find(std::string_view name) const {
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? Column{} : found - names.begin();
  }
};

bool is_item(const Words& words) { return words[0] == "ITEM:"; }

// The words after "ITEM: TITLE", if the line starts so.
std::optional<Words> after_item(const Words& words, std::initializer_list<std::string_view> title) {
  if (words.size() <= title.size() || !std::equal(title.begin(), title.end(), words.begin() + 1)) {
    return std::nullopt;
  }
  return Words(words.begin() + 1 + title.size(), words.end());
}

bool remove_prefix(Words& words, std::initializer_list<std::string_view> prefix) {
  if (words.size() < prefix.size() || !std::equal(prefix.begin(), prefix.end(), words.begin())) {
    return false;
  }
  words.erase(words.begin(), words.begin() + prefix.size());
  return true;
}

Box read_box(TextReader& reader, Words heading) {
  const long heading_line = reader.line_number();
  const bool general = remove_prefix(heading, {"abc", "origin"});
  const bool tilted = !general && remove_prefix(heading, {"xy", "xz", "yz"});
  Box box;
  // Old dumps have no flags.
  box.periodic = periodic_sides(heading.empty() ? Words(3, "p") : heading, reader.location());

  const std::size_t width = general ? 4 : (tilted ? 3 : 2);
  std::array<Vec3, 4> column{};
  for (int k = 0; k < 3; ++k) {
    if (!reader.next_nonblank_line()) reader.fail("the file ends inside the box bounds");
    if (reader.words().size() != width) {
      reader.fail(fmt::format("expected {} numbers of the box bounds, not {}", width,
                              quote(reader.line())));
    }
    for (std::size_t c = 0; c < width; ++c) {
      column[c][k] = reader.number(reader.words()[c], "a box bound");
    }
  }

  if (general) {
    for (int k = 0; k < 3; ++k) box.edges[k] = {column[0][k], column[1][k], column[2][k]};
    box.origin = column[3];
  } else {
    // The bounds are those of the tilted cell's bounding box.
    const auto [xy, xz, yz] = column[2];
    box.origin = column[0] - Vec3{std::min({0.0, xy, xz, xy + xz}), std::min(0.0, yz), 0};
    const Vec3 high = column[1] - Vec3{std::max({0.0, xy, xz, xy + xz}), std::max(0.0, yz), 0};
    const Vec3 length = high - box.origin;
    for (int k = 0; k < 3; ++k) {
      if (length[k] <= 0) {
        reader.fail_at(heading_line + 1 + k,
                       fmt::format("the box is flat: its {} length is {:g}", "xyz"[k], length[k]));
      }
    }
    box.edges = {Vec3{length.x, 0, 0}, Vec3{xy, length.y, 0}, Vec3{xz, yz, length.z}};
  }
  require_valid_box(reader, heading_line, box);
  return box;
}

void find_position_columns(const TextReader& reader, const Box& box, DumpColumns& columns) {
  std::array<Column, 3> plain;
  std::array<Column, 3> scaled;
  for (int k = 0; k < 3; ++k) {
    const std::string axis(1, "xyz"[k]);
    plain[k] = columns.find(axis) ? columns.find(axis) : columns.find(axis + "u");
    scaled[k] = columns.find(axis + "s") ? columns.find(axis + "s") : columns.find(axis + "su");
  }
  const bool all_plain = plain[0] && plain[1] && plain[2];
  const bool all_scaled = scaled[0] && scaled[1] && scaled[2];
  for (int k = 0; k < 3; ++k) {
    columns.scaled[k] = !all_plain && (all_scaled || !plain[k]);
    const Column chosen = columns.scaled[k] ? scaled[k] : plain[k];
    if (!chosen) {
      reader.fail(fmt::format("the atoms have no column {0}, {0}s, {0}u or {0}su", "xyz"[k]));
    }
    columns.position[k] = *chosen;
  }
  const auto& [a, b, c] = box.edges;
  const bool upright = a == Vec3{a.x, 0, 0} && b == Vec3{0, b.y, 0} && c == Vec3{0, 0, c.z};
  if (!all_plain && !all_scaled && !upright) {
    reader.fail("in a tilted box the three coordinates must be all scaled or all unscaled");
  }
}

DumpColumns read_columns(const TextReader& reader, const Words& names, const Box& box,
                         const ReadOptions& options) {
  DumpColumns columns;
  for (const std::string_view name : names) columns.names.push_back(lower_case(name));
  find_position_columns(reader, box, columns);
  columns.id = columns.find("id");
  columns.velocity = {columns.find("vx"), columns.find("vy"), columns.find("vz")};
  columns.type = columns.find("type");
  columns.mass = columns.find("mass");
  columns.charge = columns.find("q");
  if (!columns.type || !options.elements.empty() || options.needs_species) {
    columns.species = columns.find("element") ? columns.find("element") : columns.find("typelabel");
  }
  return columns;
}

void add_atom(TextReader& reader, const DumpColumns& columns, const Box& box, FrameBuilder& frame) {
  const Words& words = reader.words();
  const auto number = [&](std::size_t c) { return reader.number(words[c], columns.names[c]); };
  Vec3 position;
  Vec3 velocity;
  for (int k = 0; k < 3; ++k) {
    const double value = number(columns.position[k]);
    position[k] += columns.scaled[k] ? box.origin[k] : value;
    if (columns.scaled[k]) position += value * box.edges[k];
    if (const Column c = columns.velocity[k]) velocity[k] = number(*c);
  }
  std::optional<std::int64_t> id;
  if (columns.id) id = reader.integer(words[*columns.id], "the atom id");
  std::int32_t type = 0;
  if (columns.species) {
    type = frame.named_type(words[*columns.species]);
  } else if (columns.type) {
    type = frame.numbered_type(words[*columns.type]);
  }
  frame.add(id, type, position, velocity);
  if (columns.mass) frame.add_mass(number(*columns.mass));
  if (columns.charge) frame.add_charge(read_charge(reader, words[*columns.charge]));
}

void next_dump_atom(TextReader& reader, const AtomCount& count, std::int64_t found) {
  if (!reader.next_nonblank_line() || is_item(reader.words())) count.fail_short(reader, found);
}

void require_end_of_dump_frame(TextReader& reader, const AtomCount& count) {
  if (!reader.next_nonblank_line()) return;
  // A running simulation may have written only part of the next frame's first word.
  if (!reader.words()[0].starts_with("ITEM") &&
      !std::string_view("ITEM").starts_with(reader.line())) {
    count.fail_long(reader);
  }
  reader.put_back_line();
}

Configuration read_atoms(TextReader& reader, DumpColumns columns, const AtomCount& count,
                         const Box& box, const ReadOptions& options) {
  FrameBuilder frame(reader, options, count);
  // Unless it is told their elements, LAMMPS calls all types C.
  bool all_carbon = options.needs_species && columns.species && columns.type;
  std::set<std::string> types;
  for (std::int64_t atom = 0; atom < count.atoms; ++atom) {
    next_dump_atom(reader, count, atom);
    const Words& words = reader.words();
    if (words.size() != columns.names.size()) {
      reader.fail(fmt::format("the line has {} values, but ITEM: ATOMS names {} columns",
                              words.size(), columns.names.size()));
    }
    // The type column may hold labels.
    if (atom == 0 && !columns.species && columns.type && !parse_number(words[*columns.type])) {
      columns.species = columns.type;
    }
    add_atom(reader, columns, box, frame);
    all_carbon = all_carbon && words[*columns.species] == "C";
    if (all_carbon && types.size() < 2) types.emplace(words[*columns.type]);
  }
  if (all_carbon && types.size() > 1) {
    reader.fail(
        "every atom type is the element C, as when `dump_modify element` was not given; "
        "correct or remove that column");
  }
  require_end_of_dump_frame(reader, count);
  return frame.finish(box);
}

}  // namespace

bool opens_lammps_dump(const Opening& opening) { return opening[0].starts_with("ITEM:"); }

Configuration read_lammps_dump(TextReader& reader, const ReadOptions& options) {
  long frames = 0;
  std::optional<AtomCount> count;
  std::optional<Box> box;
  StatedPhysics physics;
  bool in_unused_item = false;  // TIMESTEP, TIME.
  while (reader.next_nonblank_line()) {
    const Words& words = reader.words();
    if (!is_item(words)) {
      if (in_unused_item) continue;
      reader.fail("expected an 'ITEM:' line of a LAMMPS dump, not " + quote(reader.line()));
    }
    in_unused_item = false;
    if (after_item(words, {"NUMBER", "OF", "ATOMS"})) {
      if (!reader.next_nonblank_line()) break;
      count = AtomCount::read(reader);
    } else if (after_item(words, {"UNITS"})) {
      if (!reader.next_nonblank_line()) break;
      state_units(reader, reader.words()[0], physics);
    } else if (const std::optional<Words> heading = after_item(words, {"BOX", "BOUNDS"})) {
      if (options.box) reader.fail("--box does not apply: the file has its own box");
      box = read_box(reader, *heading);
    } else if (const std::optional<Words> names = after_item(words, {"ATOMS"})) {
      if (!count) reader.fail("the frame has no ITEM: NUMBER OF ATOMS before its atoms");
      if (!box) reader.fail("the frame has no ITEM: BOX BOUNDS before its atoms");
      if (frames++ == options.frame) {
        Configuration frame =
            read_atoms(reader, read_columns(reader, *names, *box, options), *count, *box, options);
        frame.physics = physics;
        return frame;
      }
      for (std::int64_t atom = 0; atom < count->atoms; ++atom) next_dump_atom(reader, *count, atom);
      require_end_of_dump_frame(reader, *count);
      count.reset();
      box.reset();
    } else {
      in_unused_item = true;
    }
  }
  fail_no_frame(reader, options.frame, frames);
}

}  // namespace forcebench
