#include "systems/readers/configuration.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/named_rows.hpp"
#include "systems/readers/gro.hpp"
#include "systems/readers/lammps_data.hpp"
#include "systems/readers/lammps_dump.hpp"
#include "systems/readers/pdb.hpp"
#include "systems/readers/xyz.hpp"

namespace forcebench {
namespace {

struct Format {
  std::string_view name;
  std::string_view extensions;
  bool (*opens)(const Opening& opening);
  Configuration (*read)(TextReader& reader, const ReadOptions& options);
};

// The first that knows a file's opening reads it. Any title may open a .gro or a data file, even
// the count that opens an XYZ file.
constexpr std::array formats{
    Format{"LAMMPS dump", ".dump .dmp .lammpstrj", opens_lammps_dump, read_lammps_dump},
    Format{"LAMMPS data", ".data .lmp", opens_lammps_data, read_lammps_data},
    Format{"Gromos87", ".gro", opens_gro, read_gro},
    Format{"XYZ", ".xyz .extxyz", opens_xyz, read_xyz},
    Format{"PDB", ".pdb .ent", opens_pdb, read_pdb},
};

const Format* format_by_name(const std::string& path) {
  std::string name = lower_case(path.substr(path.rfind('/') + 1));
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  Words extensions;
  for (const Format& format : formats) {
    split_words(format.extensions, extensions);
    for (const std::string_view extension : extensions) {
      if (name.ends_with(extension)) return &format;
    }
  }
  return name.starts_with("data.") ? format_by_name(".data") : nullptr;
}

// A count, perhaps a comment, then a species and three numbers, as no other format has them.
bool has_xyz_atom(const Opening& opening) {
  Words words;
  for (std::size_t line = 1; opens_xyz(opening) && line < 3 && line < opening.size(); ++line) {
    split_words(opening[line], words);
    if (words.size() > 3 && parse_number(words[1]) && parse_number(words[2]) &&
        parse_number(words[3]))
      return true;
  }
  return false;
}

// LAMMPS writes XYZ into files that it calls dumps, so a name that the content belies is passed
// over. Not so .gro, whose looser forms only that name tells.
const Format& choose_format(const std::string& path, const TextReader& reader) {
  const Format* named = format_by_name(path);
  const Opening opening = reader.look_ahead();
  if (named != nullptr && (named->read == read_gro || named->opens(opening))) return *named;
  if (has_xyz_atom(opening)) return *format_by_name(".xyz");
  for (const Format& format : formats) {
    if (format.opens(opening)) return format;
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
  if (!options.atom_style.empty() && format.read != read_lammps_data)
    reader.fail(fmt::format("--atom-style does not apply: the format is {}", format.name));
  reader.put_back_line();
  return format.read(reader, options);
}

}  // namespace forcebench
