#include "systems/readers/lammps_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "systems/core/limits.hpp"
#include "systems/core/named_rows.hpp"
#include "systems/core/periodic_table.hpp"
#include "systems/readers/atom_styles.hpp"
#include "systems/readers/data_header.hpp"

namespace forcebench {
namespace {

class DataParser {
 public:
  DataParser(TextReader& reader, const ReadOptions& options) : reader_(reader), options_(options) {
    if (!options.atom_style.empty())
      style_ = &find_row(atom_styles, options.atom_style, "--atom-style");
  }

  Configuration read() {
    header_ = DataHeader::read(reader_, options_, words_);
    physics_ = header_.physics;
    while (!words_.empty()) {
      const std::string section = lower_case(join_words(words_));
      if (section == "atoms") {
        read_atoms();
      } else if (section == "velocities") {
        read_velocities();
      } else if (section == "masses") {
        read_masses();
      } else if (section == "atom type labels") {
        read_labels();
      } else if (section == "bonds") {
        read_bonds();
      } else if (section == "pair coeffs" || section == "pairij coeffs") {
        read_coefficients(section == "pairij coeffs");
      } else {
        skip_section(section);
      }
    }
    if (file_.atoms.size() == 0) reader_.fail("the file ends with no Atoms section");
    if (options_.frame > 0) fail_no_frame(reader_, options_.frame, 1);
    describe_types();
    if (std::ssize(file_.bonds) != header_.bonds) {
      warn(fmt::format("{}: the header counts {} bonds, but the file has {}; is it cut short?",
                       reader_.path(), header_.bonds, file_.bonds.size()));
    }
    if (!header_.bonded_terms.empty())
      leave_out(reader_.path(), "the bonded terms of " + brief_list(header_.bonded_terms));
    file_.physics = std::move(physics_);
    file_.tells_boundaries = false;
    return std::move(file_);
  }

 private:
  bool next_entry() { return next_data_entry(reader_, words_); }

  void skip_section(const std::string& section) {
    constexpr std::array<std::string_view, 3> counted{"angles", "dihedrals", "impropers"};
    if (std::ranges::count(counted, section) == 0 && !section.ends_with(" coeffs") &&
        !section.ends_with(" type labels"))
      leave_out(reader_.location(), "the section " + quote(join_words(words_)));
    while (next_entry()) continue;
  }

  bool is_type(std::string_view word) const {
    const std::int64_t number = parse_integer(word).value_or(0);
    return type_of_label_.contains(word) ||
           (number >= 1 && number <= (header_.types > 0 ? header_.types : max_types));
  }

  std::int32_t type_in(std::string_view word) const {
    if (const auto label = type_of_label_.find(word); label != type_of_label_.end())
      return label->second;
    const std::int64_t number = reader_.integer(word, "the atom type");
    const std::int64_t last = header_.types > 0 ? header_.types : max_types;
    if (number < 1 || number > last)
      reader_.fail(fmt::format("the atom type is {}; types run from 1 to {}", number, last));
    return static_cast<std::int32_t>(number - 1);
  }

  // Calls read_line() for as many entries as there are atoms, which must be all of the section.
  void for_each_atom_entry(const auto& read_line) {
    for (std::int64_t atom = 0; atom < header_.atoms.atoms; ++atom) {
      if (!next_entry()) header_.atoms.fail_short(reader_, atom);
      read_line();
    }
    if (next_entry()) header_.atoms.fail_long(reader_);
  }

  // What lies between an atom's id and its position. Its meaning depends on the style.
  struct Middle {
    std::array<std::int32_t, 2> type{};  // Of the second and third word, where they can be one.
    std::array<double, 2> value{};       // Of the third and fourth.
  };

  Middle read_middle(const AtomStyle& style, bool is_sure) const {
    Middle middle;
    for (std::size_t column = 1; column < style.columns - 3; ++column) {
      const std::string_view word = words_[column];
      const bool as_type = is_sure ? column == style.type_column : column < 3 && is_type(word);
      if (as_type) middle.type[column - 1] = type_in(word);
      if (column > 1 && (!as_type || parse_number(word)))
        middle.value[column - 2] = read_charge(reader_, word);
    }
    return middle;
  }

  void apply_style(const AtomStyle& style, const std::vector<Middle>& middles) {
    Atoms& atoms = file_.atoms;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const auto& [type, value] = middles[i];
      atoms.type[i] = type[style.type_column - 1];
      if (style.charge_column != 0) atoms.charge.push_back(value[style.charge_column - 2]);
      if (!style.has_size) continue;
      // A point has its mass in place of a density.
      const double volume = value[0] > 0 ? std::numbers::pi / 6 * std::pow(value[0], 3) : 1;
      if (!std::isnormal(volume * value[1]) || value[1] < 0)
        reader_.fail(fmt::format("the sphere {} has no mass above 0", atoms.id[i]));
      sphere_masses_.push_back(volume * value[1]);
    }
    if (style.has_size) {
      leave_out(reader_.path(), "the sizes of its atoms, read as --atom-style sphere",
                "they are points with the spheres' masses");
    }
  }

  void read_atoms() {
    if (file_.atoms.size() > 0) reader_.fail("the file has a second Atoms section");
    if (style_ == nullptr) style_ = style_in_heading(reader_);
    FrameBuilder frame(reader_, options_, header_.atoms);
    std::optional<StyleFinder> finder;
    std::vector<Middle> middles;
    std::vector<Vec3> images;
    for_each_atom_entry([&] {
      if (style_ == nullptr && !finder) finder.emplace(reader_, words_, header_.bonds > 0);
      const std::size_t columns = (finder ? finder->any() : *style_).columns;
      if (words_.size() != columns && words_.size() != columns + 3) {
        reader_.fail(fmt::format(
            "the line has {} values, but --atom-style {} has {}, or {} with image flags",
            words_.size(), (finder ? finder->any() : *style_).name, columns, columns + 3));
      }
      if (finder) finder->rule_out(words_, {is_type(words_[1]), is_type(words_[2])});
      middles.push_back(
          read_middle(finder ? finder->any() : *style_, !finder || finder->is_sure()));
      Vec3& image = images.emplace_back();
      for (int k = 0; columns + k < words_.size(); ++k)
        image[k] = static_cast<double>(reader_.integer(words_[columns + k], "an image flag"));
      frame.add(reader_.integer(words_[0], "the atom id"), 0,
                vector_at(columns - 3, {"x", "y", "z"}), {});
    });
    file_ = frame.finish(header_.box);
    if (std::ranges::count(images, Vec3{}) < std::ssize(images)) file_.image = std::move(images);
    apply_style(finder ? finder->verdict(!mass_of_type_.empty()) : *style_, middles);
    order_by_id_ = file_.atoms.order_by_id();
  }

  std::uint32_t place_of_atom(std::string_view word, std::string_view purpose) const {
    const std::vector<std::int64_t>& ids = file_.atoms.id;
    const std::int64_t id = reader_.integer(word, "the atom id");
    const auto atom =
        std::ranges::partition_point(order_by_id_, [&](std::uint32_t i) { return ids[i] < id; });
    if (atom == order_by_id_.end() || ids[*atom] != id)
      reader_.fail(fmt::format("there is no atom {} for this {}", id, purpose));
    return *atom;
  }

  void read_bonds() {
    if (file_.atoms.size() == 0) reader_.fail("Bonds must come after Atoms");
    while (next_entry()) {
      if (words_.size() < 4)
        reader_.fail("expected an id, a type and two atoms, not " + quote(reader_.line()));
      const CovalentBond bond{place_of_atom(words_[2], "bond"), place_of_atom(words_[3], "bond")};
      if (bond[0] == bond[1]) reader_.fail("the bond joins an atom to itself");
      file_.bonds.push_back(bond);
    }
  }

  // The heading may name the style, as in "Pair Coeffs # lj/cut".
  void read_coefficients(bool by_pair) {
    const Words comment = comment_words(reader_.line());
    physics_.pair_style = {
        comment.size() == 1 ? without_accelerator(comment[0]) : "", {}, reader_.location()};
    while (next_entry()) {
      if (by_pair && words_.size() < 2) reader_.fail("expected two types, not " + quote(words_[0]));
      Coefficients& entry = physics_.coefficients.emplace_back();
      if (!by_pair) entry.words.emplace_back(words_[0]);
      entry.words.insert(entry.words.end(), words_.begin(), words_.end());
      entry.source = reader_.location();
    }
  }

  Vec3 vector_at(std::size_t first, const std::array<std::string_view, 3>& names) const {
    Vec3 vector;
    for (int k = 0; k < 3; ++k) vector[k] = reader_.number(words_[first + k], names[k]);
    return vector;
  }

  void read_velocities() {
    Atoms& atoms = file_.atoms;
    if (atoms.size() == 0) reader_.fail("Velocities must come after Atoms");
    std::vector<bool> seen(atoms.size());
    for_each_atom_entry([&] {
      if (words_.size() < 4) reader_.fail("expected id vx vy vz, not " + quote(reader_.line()));
      const std::uint32_t atom = place_of_atom(words_[0], "velocity");
      if (seen[atom]) reader_.fail(fmt::format("atom {} has a second velocity", atoms.id[atom]));
      seen[atom] = true;
      atoms.velocity[atom] = vector_at(1, {"vx", "vy", "vz"});
      require_valid_velocity(reader_, atoms.velocity[atom]);
    });
  }

  void read_masses() {
    masses_line_ = reader_.line_number();
    while (next_entry()) {
      if (words_.size() < 2) reader_.fail("expected a type and a mass, not " + quote(words_[0]));
      const double mass = reader_.number(words_[1], "the mass");
      if (mass <= 0) reader_.fail(fmt::format("the mass is {}, and must be above 0", mass));
      mass_of_type_[type_in(words_[0])] = mass;
      const Words comment = comment_words(reader_.line());
      if (!comment.empty() && atomic_weight(comment[0]))
        element_of_type_[type_in(words_[0])] = comment[0];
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
        std::max<std::int64_t>(header_.types, std::ranges::max(file_.atoms.type) + 1);
    file_.type_count = types;
    for (std::int32_t type = 0; type < types && !mass_of_type_.empty(); ++type) {
      if (!mass_of_type_.contains(type))
        reader_.fail_at(masses_line_, fmt::format("Masses has none for atom type {}", type + 1));
      file_.mass.push_back(mass_of_type_.at(type));
    }
    if (!mass_of_type_.empty()) file_.mass_source = reader_.location(masses_line_);
    if (!sphere_masses_.empty()) weigh_types(sphere_masses_, reader_.path(), file_);
    for (std::int32_t type = 0; std::ssize(element_of_type_) == types && type < types; ++type)
      file_.likely_elements.push_back(element_of_type_[type]);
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
  DataHeader header_;
  const AtomStyle* style_ = nullptr;
  std::map<std::string, std::int32_t, std::less<>> type_of_label_;
  std::map<std::int32_t, double> mass_of_type_;
  std::map<std::int32_t, std::string> element_of_type_;
  long masses_line_ = 0;
  std::vector<double> sphere_masses_;  // By atom.
  std::vector<std::uint32_t> order_by_id_;
  StatedPhysics physics_;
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
