#include "potentials/eam/file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/setup/elements.hpp"
#include "systems/setup/potential_kind.hpp"

namespace forcebench {
namespace {

enum class EamFormat { funcfl, setfl, finnis_sinclair };

// The fourth line of a setfl file counts and names its elements; a funcfl file has numbers there.
bool names_elements(const std::string& path) {
  TextReader reader(path);
  for (int line = 0; line < 3; ++line) reader.next_line();
  const Words words = next_uncommented_words(reader);
  return words.size() > 1 && parse_integer(words[0]) && !parse_number(words[1]);
}

class EamParser {
 public:
  EamParser(const std::string& path, EamFormat format) : reader_(path), format_(format) {}

  EamFile read() {
    if (reader_.next_line()) file_.units_tag = units_tag(reader_);
    if (format_ == EamFormat::funcfl) {
      read_funcfl();
    } else {
      read_setfl();
    }
    // More tables would belong to another kind of potential, which these would not give.
    const Words rest = next_uncommented_words(reader_);
    if (!rest.empty() && parse_number(rest[0]))
      reader_.fail("the numbers go on after the last table that the header promises");
    return std::move(file_);
  }

  long line_number() const { return reader_.line_number(); }

 private:
  void read_funcfl() {
    file_.elements.emplace_back(symbol_of(read_element_line()));
    read_grid();
    file_.eam.embedding.push_back(read_table(density_count_, "the embedding energy"));
    Eam::Values charge = read_table(distance_count_, "the effective charge");
    file_.own_tables = {file_.eam.embedding[0], charge};
    for (double& value : charge) {
      value = hartree_times_bohr * value * value;
      if (!std::isfinite(value))
        reader_.fail("an effective charge up to here is too large to square");
    }
    file_.eam.pair_times_r.push_back(std::move(charge));
    file_.eam.density.push_back(read_table(distance_count_, "the density"));
    file_.own_tables.push_back(file_.eam.density[0]);
    // LAMMPS does not use a funcfl table's last value, which shapes the spline before it.
    for (auto* tables : {&file_.eam.embedding, &file_.eam.pair_times_r, &file_.eam.density}) {
      if (tables->front().size() > Eam::fewest_values) tables->front().pop_back();
    }
  }

  void read_setfl() {
    for (int comment = 0; comment < 2; ++comment) reader_.next_line();
    read_names();
    read_grid();
    const std::vector<std::string>& names = file_.elements;
    EamTables& eam = file_.eam;
    file_.density_by_pair = format_ == EamFormat::finnis_sinclair;
    eam.density.resize(names.size() * (file_.density_by_pair ? names.size() : 1));
    for (std::size_t giver = 0; giver < names.size(); ++giver) {
      read_element_line();
      const std::string name = quote(names[giver]);
      eam.embedding.push_back(read_table(density_count_, "the embedding energy of " + name));
      for (std::size_t place = giver; place < eam.density.size(); place += names.size())
        eam.density[place] = read_table(distance_count_, "the density of " + name);
    }
    eam.pair_times_r.resize(names.size() * names.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        eam.pair_times_r[eam.pair_index(i, j)] = read_table(
            distance_count_,
            fmt::format("the pair energy of {} and {}", quote(names[i]), quote(names[j])));
      }
    }
  }

  void read_names() {
    const Words words = line_of(2, "the number of elements and their names");
    const std::int64_t count = reader_.integer(words[0], "the number of elements");
    if (count != std::ssize(words) - 1)
      reader_.fail(
          fmt::format("the line counts {} elements but names {}", count, words.size() - 1));
    if (count > max_types)
      reader_.fail(fmt::format("the file has more than the limit of {} elements", max_types));
    for (const std::string_view name : std::span(words).subspan(1)) {
      if (std::ranges::count(file_.elements, name) > 0)
        reader_.fail("the element " + quote(name) + " is named twice");
      file_.elements.emplace_back(name);
    }
  }

  // Returns the atomic number. The lattice, which may follow, is not used.
  long read_element_line() {
    const Words words = line_of(2, "an element's atomic number and mass");
    if (!parse_number(words[0]))
      reader_.fail("an EAM file has an atomic number here, not " + quote(words[0]));
    const std::int64_t atomic_number = reader_.integer(words[0], "the atomic number");
    file_.mass.push_back(positive(words[1], "the mass"));
    return atomic_number;
  }

  void read_grid() {
    const Words words = line_of(5, "Nrho, drho, Nr, dr and the cutoff");
    if (words.size() > 5 && parse_number(words[5]))
      reader_.fail("a sixth number here marks an eam/he file, which cannot be read");
    density_count_ = table_length(words[0], "Nrho");
    file_.eam.density_spacing = positive(words[1], "drho");
    distance_count_ = table_length(words[2], "Nr");
    file_.eam.distance_spacing = positive(words[3], "dr");
    file_.cutoff = positive(words[4], "the cutoff");
    grid_line_ = reader_.line_number();
    // Many files end their tables one step before the cutoff.
    const double end = static_cast<double>(distance_count_) * file_.eam.distance_spacing;
    if (file_.cutoff > 1.01 * end || file_.cutoff > max_length) {
      reader_.fail(fmt::format("the cutoff, {:g}, is past the end of the tables at {:g}",
                               file_.cutoff, std::min(end, max_length)));
    }
  }

  // A table starts on a new line, and the rest of its last line is dropped.
  Eam::Values read_table(std::size_t count, const std::string& what) {
    Eam::Values values;
    while (values.size() < count) {
      const Words words = next_uncommented_words(reader_);
      if (words.empty()) {
        reader_.fail(fmt::format("the file ends after {} values of {}, but line {} says it has {}",
                                 values.size(), what, grid_line_, count));
      }
      for (const std::string_view word : words) {
        if (values.size() < count) values.push_back(reader_.number(word, what));
      }
    }
    return values;
  }

  Words line_of(std::size_t fewest_words, std::string_view what) {
    Words words = next_uncommented_words(reader_);
    if (words.empty()) reader_.fail(fmt::format("the file ends before {}", what));
    if (words.size() < fewest_words)
      reader_.fail(fmt::format("expected {}, not {}", what, quote(reader_.line())));
    return words;
  }

  double positive(std::string_view word, std::string_view what) const {
    const double value = reader_.number(word, what);
    if (value <= 0) reader_.fail(fmt::format("{} is {}, and must be above 0", what, value));
    return value;
  }

  std::size_t table_length(std::string_view word, std::string_view what) const {
    const std::int64_t count = reader_.integer(word, what);
    if (count < std::int64_t{Eam::fewest_values} || count > max_table_values) {
      reader_.fail(fmt::format("{} is {}; a table has from {} to {} values", what, count,
                               Eam::fewest_values, max_table_values));
    }
    return count;
  }

  TextReader reader_;
  EamFormat format_;
  EamFile file_;
  std::size_t density_count_ = 0;
  std::size_t distance_count_ = 0;
  long grid_line_ = 0;
};

}  // namespace

// The grid's line follows an element's or the names' line, after up to three comments.
bool opens_eam(const Opening& opening) {
  Words words;
  for (std::size_t line = 1; line < 5 && line < opening.size(); ++line) {
    split_words(opening[line], words);
    if (words.size() >= 5 && parse_integer(words[0]) > 1 && parse_number(words[1]) &&
        parse_integer(words[2]) > 1 && parse_number(words[3]) && parse_number(words[4]))
      return true;
  }
  return false;
}

EamFile read_eam(const std::string& path) {
  if (std::error_code unknown; std::filesystem::is_fifo(path, unknown))
    throw InputError(path + " is a pipe, but an EAM file is read more than once: save it first");
  if (!names_elements(path)) return EamParser(path, EamFormat::funcfl).read();
  // The other two differ only in how many tables they hold. If neither fits, the one that fits for
  // longer has the useful error.
  std::string error;
  long furthest = -1;
  for (const EamFormat format : {EamFormat::setfl, EamFormat::finnis_sinclair}) {
    EamParser parser(path, format);
    try {
      return parser.read();
    } catch (const InputError& failure) {
      if (parser.line_number() > furthest) error = failure.what();
      furthest = std::max(furthest, parser.line_number());
    }
  }
  throw InputError(error);
}

}  // namespace forcebench
