#include "systems/readers/configuration.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/readers/gro.hpp"
#include "systems/readers/lammps_dump.hpp"
#include "systems/readers/xyz.hpp"
#include "systems/table.hpp"

namespace forcebench {
namespace {

struct Format {
  std::string_view name;
  std::string_view extensions;
  bool (*starts)(const Words& first_line);  // Null if any line can.
  Configuration (*read)(TextReader& reader, const ReadOptions& options);
};

constexpr std::array formats{
    Format{"LAMMPS dump", ".dump .dmp .lammpstrj", starts_lammps_dump, read_lammps_dump},
    Format{"XYZ", ".xyz .extxyz", starts_xyz, read_xyz},
    Format{"Gromos87 named .gro", ".gro", nullptr, read_gro},
};

const Format* format_by_name(const std::string& path) {
  std::string name = lower_case(path);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  Words extensions;
  for (const Format& format : formats) {
    split_words(format.extensions, extensions);
    for (const std::string_view extension : extensions) {
      if (name.ends_with(extension)) return &format;
    }
  }
  return nullptr;
}

// LAMMPS writes XYZ into files that it calls dumps, so a name that the content belies is passed
// over.
const Format& choose_format(const std::string& path, TextReader& reader) {
  const Format* named = format_by_name(path);
  if (named != nullptr && (named->starts == nullptr || named->starts(reader.words())))
    return *named;
  for (const Format& format : formats) {
    if (format.starts != nullptr && format.starts(reader.words())) return format;
  }
  if (named != nullptr) return *named;
  reader.fail(fmt::format("no format that this build reads ({}) starts with {}", row_names(formats),
                          quote(reader.line())));
}

}  // namespace

Configuration read_configuration(const std::string& path, const ReadOptions& options) {
  TextReader reader(path);
  if (!reader.next_nonblank_line()) reader.fail("the file is empty");
  const Format& format = choose_format(path, reader);
  reader.put_back_line();
  return format.read(reader, options);
}

}  // namespace forcebench
