#include "systems/setup/triplet_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/setup/by_element.hpp"
#include "systems/setup/elements.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {
namespace {

// An entry starts on a new line, and takes as many as it needs.
class TripletParser {
 public:
  TripletParser(const std::string& path, const TripletFormat& format)
      : reader_(path), format_(format), file_{path, {}, {}} {}

  TripletFile read() {
    if (reader_.next_line()) {
      file_.units_tag = units_tag(reader_);
      reader_.put_back_line();
    }
    while (!(words_ = next_uncommented_words(reader_)).empty()) read_entry();
    if (file_.entries.empty())
      reader_.fail(fmt::format("the file has no {} entry", format_.potential));
    return std::move(file_);
  }

 private:
  void read_entry() {
    next_ = 0;
    TripletFile::Entry row{.values = {}, .line = reader_.line_number()};
    std::array<std::size_t, 3> triplet{};
    for (std::size_t& element : triplet) element = element_named(next_word(row, "an element"));
    for (const TripletColumn& column : format_.columns) {
      const double value =
          reader_.number(next_word(row, column.name),
                         fmt::format("{} in the entry from line {}", column.name, row.line));
      if (value < 0 && !column.may_be_negative)
        reader_.fail(fmt::format("{} is {}, and cannot be negative", column.name, value));
      row.values.push_back(value);
    }
    if (next_ < words_.size()) {
      reader_.fail(fmt::format("the entry from line {} goes on with {} after its {} fields",
                               row.line, quote(words_[next_]), 3 + row.values.size()));
    }
    const auto [place, is_new] = file_.entries.try_emplace(triplet, row);
    if (!is_new)
      reader_.fail_at(row.line, fmt::format("line {} has these elements too", place->second.line));
  }

  std::string_view next_word(const TripletFile::Entry& row, std::string_view what) {
    if (next_ == words_.size()) {
      words_ = next_uncommented_words(reader_);
      next_ = 0;
      if (words_.empty())
        reader_.fail_at(row.line, fmt::format("the file ends before this entry has {}", what));
    }
    return words_[next_++];
  }

  std::size_t element_named(std::string_view name) {
    const auto found = std::ranges::find(file_.elements, name);
    if (found != file_.elements.end()) return found - file_.elements.begin();
    if (parse_number(name)) reader_.fail("expected the name of an element, not " + quote(name));
    if (file_.elements.size() == max_types)
      reader_.fail(fmt::format("the file has more than the limit of {} elements", max_types));
    file_.elements.emplace_back(name);
    return file_.elements.size() - 1;
  }

  TextReader reader_;
  const TripletFormat& format_;
  TripletFile file_;
  Words words_;
  std::size_t next_ = 0;
};

}  // namespace

bool TripletFormat::opens(const Opening& opening) const {
  std::size_t names = 0, numbers = 0;
  Words words;
  for (const std::string_view line : opening) {
    split_words(line.substr(0, line.find('#')), words);
    for (const std::string_view word : words) {
      const bool is_number = parse_number(word).has_value();
      if (!is_number && numbers > 0) return names == 3 && numbers == columns.size();
      ++(is_number ? numbers : names);
    }
  }
  return names == 3 && numbers == columns.size();
}

TripletFile TripletFile::read(const std::string& path, const TripletFormat& format) {
  return TripletParser(path, format).read();
}

Triplets Triplets::choose(const TripletFile& file, System& system) {
  const ElementChoice choice = ElementChoice::of(system.elements, file.elements, file.source);
  Triplets chosen{file.source, choice.element_of_type, choice.used.size(), {}};
  for (const std::size_t i : choice.used) {
    for (const std::size_t j : choice.used) {
      for (const std::size_t k : choice.used) {
        const auto found = file.entries.find({i, j, k});
        if (found == file.entries.end()) {
          throw InputError(fmt::format("{} has no entry for the triplet {} {} {}", file.source,
                                       file.elements[i], file.elements[j], file.elements[k]));
        }
        chosen.entries.push_back(found->second);
      }
    }
  }
  for (std::size_t type = 0; type < system.type_count(); ++type) {
    system.elements[type] = file.elements[choice.used[choice.element_of_type[type]]];
    system.mass[type] = atomic_weight(system.elements[type]).value_or(0);
  }
  return chosen;
}

std::optional<Triplets> Triplets::load(const SystemSelection& selection,
                                       const TripletFormat& format, System& system) {
  if (!has_potential_file(selection)) return std::nullopt;
  const TripletFile file = TripletFile::read(only_potential_file(selection), format);
  settle_elements(selection, file.elements, system);
  const std::vector<double> input_mass = system.mass;
  Triplets chosen = choose(file, system);
  const double scale = element_energy_scale(file.units_tag, system, file.source);
  for (TripletFile::Entry& entry : chosen.entries) {
    for (std::size_t k = 0; k < entry.values.size(); ++k)
      entry.values[k] *= format.columns[k].is_energy ? scale : 1;
  }
  for (std::size_t type = 0; type < system.type_count() && !selection.input.empty(); ++type) {
    if (input_mass[type] > 0) system.mass[type] = input_mass[type];
  }
  const auto unknown = std::ranges::find(system.mass, 0);
  if (unknown != system.mass.end() && selection.mass.empty()) {
    throw InputError(fmt::format("the element {} has no standard mass; give --mass",
                                 quote(system.elements[unknown - system.mass.begin()])));
  }
  return chosen;
}

void Triplets::refuse(std::size_t place, std::string_view flaw) const {
  throw InputError(fmt::format("{}:{}: {}", source, entries[place].line, flaw));
}

}  // namespace forcebench
