#include "systems/readers/frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "systems/core/limits.hpp"

namespace forcebench {
namespace {

// Of the three axes, the one that keeps most of its length when made normal to the box's edges.
Vec3 free_direction(const Box& box) {
  std::vector<Vec3> taken;
  const auto remainder = [&](Vec3 v) {
    for (const Vec3& unit : taken) v -= dot(v, unit) * unit;
    return v;
  };
  for (const Vec3& edge : box.edges) {
    if (const Vec3 rest = remainder(edge); norm(rest) > 0) taken.push_back((1 / norm(rest)) * rest);
  }
  Vec3 best;
  for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
    if (norm(remainder(axis)) > norm(best)) best = remainder(axis);
  }
  return (1 / norm(best)) * best;
}

}  // namespace

AtomCount AtomCount::read(TextReader& reader) {
  const Words& words = reader.words();
  if (words.size() != 1) reader.fail("expected the number of atoms, not " + quote(reader.line()));
  const std::int64_t atoms = reader.integer(words[0], "the number of atoms");
  if (atoms < 0) reader.fail(fmt::format("the number of atoms is {}", atoms));
  return {atoms, reader.line_number()};
}

void AtomCount::fail_short(const TextReader& reader, std::int64_t found) const {
  reader.fail(
      fmt::format("the frame ends after {} atoms, but line {} says it has {}", found, line, atoms));
}

void AtomCount::fail_long(const TextReader& reader) const {
  reader.fail(fmt::format("line {} says the frame has {} atoms, but it goes on with {}", line,
                          atoms, quote(reader.line())));
}

bool is_count(const Words& line) { return line.size() == 1 && parse_integer(line[0]); }

FrameBuilder::FrameBuilder(const TextReader& reader, const ReadOptions& options,
                           const AtomCount& count)
    : FrameBuilder(reader, options) {
  if (count.atoms == 0) reader.fail_at(count.line, "the frame has no atoms");
  require_room_for_atoms(static_cast<double>(count.atoms), reader.location(count.line));
}

std::int32_t FrameBuilder::numbered_type(std::string_view word) {
  const std::int64_t number = reader_.integer(word, "the atom type");
  if (number < 1 || number > max_types) {
    reader_.fail(fmt::format("the atom type is {}; types run from 1 to {}", number, max_types));
  }
  frame_.type_count = std::max<std::size_t>(frame_.type_count, number);
  return static_cast<std::int32_t>(number - 1);
}

std::int32_t FrameBuilder::named_type(std::string_view species) {
  const auto add_species = [&](std::string_view name) {
    const auto type = static_cast<std::int32_t>(frame_.type_count++);
    frame_.species.emplace_back(name);
    if (!type_of_species_.emplace(name, type).second) {
      reader_.fail(
          fmt::format("--elements names {} twice, so this atom's type is unclear", quote(name)));
    }
    return type;
  };
  if (frame_.species.empty()) {
    for (const std::string& element : options_.elements) add_species(element);
  }
  if (const auto known = type_of_species_.find(species); known != type_of_species_.end()) {
    return known->second;
  }
  // PDB files have their elements in capitals.
  for (std::int32_t type = 0; type < std::ssize(options_.elements); ++type) {
    if (lower_case(options_.elements[type]) == lower_case(species))
      return type_of_species_.emplace(species, type).first->second;
  }
  if (!options_.elements.empty()) {
    reader_.fail(fmt::format("the species {} is not in --elements", quote(species)));
  }
  if (frame_.type_count == max_types) {
    reader_.fail(fmt::format("more species than the limit of {}", max_types));
  }
  return add_species(species);
}

void FrameBuilder::add(std::optional<std::int64_t> id, std::int32_t type, const Vec3& position,
                       const Vec3& velocity) {
  for (int k = 0; k < 3; ++k) {
    if (!(std::abs(position[k]) <= max_length)) {
      reader_.fail(
          fmt::format("{} is {:g}, past the limit of {:g}", "xyz"[k], position[k], max_length));
    }
  }
  require_valid_velocity(reader_, velocity);
  Atoms& atoms = frame_.atoms;
  // Not every format has a count to go by.
  if (const std::size_t count = atoms.size() + 1; count % 1'000'000 == 1 && count > 1)
    require_room_for_atoms(static_cast<double>(count), reader_.location(reader_.line_number()));
  atoms.id.push_back(id.value_or(atoms.size() + 1));
  atoms.type.push_back(type);
  atoms.position.push_back(position);
  atoms.velocity.push_back(velocity);
  lines_.push_back(reader_.line_number());
}

void FrameBuilder::add_mass(double mass) {
  const bool is_mass = mass > 0 && mass <= 1e100;
  if (!is_mass) leave_out(reader_.path(), "masses that are not above 0 and at most 1e100");
  masses_.push_back(is_mass ? mass : 0);
}

void FrameBuilder::require_unique_ids() const {
  const std::vector<std::int64_t>& id = frame_.atoms.id;
  std::vector<std::uint32_t> order(id.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return id[a] < id[b]; });
  const auto twin = std::adjacent_find(order.begin(), order.end(),
                                       [&](auto a, auto b) { return id[a] == id[b]; });
  if (twin != order.end()) {
    reader_.fail_at(lines_[twin[1]],
                    fmt::format("atom id {} is also on line {}", id[*twin], lines_[*twin]));
  }
}

Configuration FrameBuilder::finish(const Box& box) {
  require_unique_ids();
  frame_.box = box;
  frame_.type_count = std::max<std::size_t>(frame_.type_count, 1);
  if (!masses_.empty()) weigh_types(masses_, reader_.path(), frame_);
  return std::move(frame_);
}

void weigh_types(std::span<const double> by_atom, const std::string& source, Configuration& frame) {
  std::vector<double> count(frame.type_count);
  frame.mass.assign(frame.type_count, 0);
  frame.mass_source = source;
  for (std::size_t i = 0; i < by_atom.size(); ++i) {
    if (by_atom[i] == 0) continue;
    const std::int32_t type = frame.atoms.type[i];
    double& mean = frame.mass[type];
    if (count[type] > 0 && std::abs(by_atom[i] - mean) > 1e-5 * mean)
      leave_out(source, "masses that differ within an atom type", "each type has its mean");
    mean += (by_atom[i] - mean) / ++count[type];
  }
}

double read_charge(const TextReader& reader, std::string_view word) {
  const double charge = reader.number(word, "the charge");
  if (std::abs(charge) > max_length)
    reader.fail(fmt::format("the charge is {:g}, past the limit of {:g}", charge, max_length));
  return charge;
}

void use_as_ids_if_rising(std::vector<std::int64_t> numbers, Atoms& atoms) {
  if (numbers[0] > 0 &&
      std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) == numbers.end()) {
    atoms.id = std::move(numbers);
  }
}

void require_valid_velocity(const TextReader& reader, const Vec3& velocity) {
  if (!std::isfinite(dot(velocity, velocity))) reader.fail("the velocity is too large to square");
}

void require_valid_box(const TextReader& reader, long line, const Box& box) {
  double upright_volume = 1;
  for (int k = 0; k < 3; ++k) {
    const double length = norm(box.edges[k]);
    if (!(length <= max_length && std::abs(box.origin[k]) <= max_length)) {
      reader.fail_at(line, fmt::format("the box reaches past the limit of {:g}", max_length));
    }
    upright_volume *= length;
  }
  // Edges in one plane leave a volume of the size of their rounding errors.
  if (!std::isnormal(box.volume()) || box.volume() < 1e-9 * upright_volume) {
    reader.fail_at(line, "the box is flat: its edges span no volume");
  }
}

void enclose_atoms(std::span<const Vec3> positions, Box& box) {
  // Keeps a volume around a single atom or a plane of them.
  constexpr double margin = 0.5;
  for (Vec3& edge : box.edges) {
    if (edge != Vec3{}) continue;
    const Vec3 direction = free_direction(box);
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    for (const Vec3& position : positions) {
      low = std::min(low, dot(direction, position - box.origin));
      high = std::max(high, dot(direction, position - box.origin));
    }
    box.origin += (low - margin) * direction;
    edge = (high - low + 2 * margin) * direction;
  }
}

void state_units(const TextReader& reader, std::string_view style, StatedPhysics& physics) {
  if (const Units* units = units_of_style(style)) {
    physics.units = {units, reader.location()};
  } else {
    leave_out(reader.location(), fmt::format("the units {}", quote(style)),
              fmt::format("only {} are known, so the numbers count as they stand", unit_styles));
  }
}

void fail_no_frame(const TextReader& reader, long wanted, long frames) {
  if (frames == 0) reader.fail("the file ends before its first list of atoms");
  reader.fail(fmt::format("there is no --frame {}: frames count from 0, and the last is {}", wanted,
                          frames - 1));
}

}  // namespace forcebench
