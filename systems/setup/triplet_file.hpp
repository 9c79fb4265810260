#pragma once

// LAMMPS' files for three-body potentials: entries of three elements and a fixed run of numbers.

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "systems/core/system.hpp"
#include "systems/setup/selection.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

struct TripletColumn {
  std::string_view name;
  bool may_be_negative = false;
  bool is_energy = false;
};

struct TripletFormat {
  std::string_view potential;  // For messages.
  std::span<const TripletColumn> columns;

  // Whether the first entry has just these columns.
  bool opens(const Opening& opening) const;
};

struct TripletFile {
  struct Entry {
    std::vector<double> values;
    long line = 0;

    // To and from a struct that has a double for each column, in their order.
    template <class Fields>
    Fields as() const {
      std::array<double, sizeof(Fields) / sizeof(double)> all{};
      std::copy_n(values.begin(), all.size(), all.begin());
      return std::bit_cast<Fields>(all);
    }
    template <class Fields>
    static Entry of(const Fields& fields) {
      const auto all = std::bit_cast<std::array<double, sizeof(Fields) / sizeof(double)>>(fields);
      return {{all.begin(), all.end()}};
    }
  };
  std::string source;  // For messages.
  std::vector<std::string> elements;
  std::map<std::array<std::size_t, 3>, Entry> entries;
  std::string units_tag{};

  // Throws InputError.
  static TripletFile read(const std::string& path, const TripletFormat& format);
};

// The entries of a system's elements.
struct Triplets {
  std::string source;
  std::vector<std::size_t> element_of_type;
  std::size_t element_count = 0;
  std::vector<TripletFile::Entry> entries;  // (i, j, k), with k counting fastest.

  // Takes those of `system.elements`, and gives the system their names and masses. An element with
  // no known mass gets 0. Throws InputError.
  static Triplets choose(const TripletFile& file, System& system);
  // The same from --potential-file, keeping the masses that the user's atoms came with. Nothing for
  // a case that keeps its own parameters.
  static std::optional<Triplets> load(const SystemSelection& selection, const TripletFormat& format,
                                      System& system);

  // Throws the InputError of a flaw in the entry at this place.
  [[noreturn]] void refuse(std::size_t place, std::string_view flaw) const;
};

}  // namespace forcebench
