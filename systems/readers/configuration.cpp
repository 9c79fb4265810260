#include "systems/readers/configuration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"
#include "systems/core/named_rows.hpp"
#include "systems/readers/gro.hpp"
#include "systems/readers/lammps_data.hpp"
#include "systems/readers/lammps_dump.hpp"
#include "systems/readers/lammps_script.hpp"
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
    Format{"LAMMPS script", ".in .lammps", opens_lammps_script, read_lammps_script},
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
  if (name.starts_with("in.")) return format_by_name(".in");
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

// A comment, a scale, three edges, and then the species or their counts.
bool opens_poscar(const Opening& opening) {
  Words words;
  const auto numbers_in = [&](std::size_t line) {
    split_words(opening[line], words);
    return std::ranges::all_of(words, [](auto word) { return parse_number(word).has_value(); })
               ? words.size()
               : 0;
  };
  return opening.size() > 6 && numbers_in(1) == 1 && numbers_in(2) == 3 && numbers_in(3) == 3 &&
         numbers_in(4) == 3;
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
  if (opens_poscar(opening)) {
    reader.fail(
        "this is a POSCAR file of VASP, which cannot be read; write it as extended XYZ, as "
        "`ase convert POSCAR atoms.xyz` does");
  }
  reader.fail(fmt::format("no format that this build reads ({}) starts with {}", row_names(formats),
                          quote(reader.line())));
}

}  // namespace

Configuration read_configuration(const std::string& path, const ReadOptions& options) {
  TextReader reader(path);
  if (!reader.next_nonblank_line()) reader.fail("the file is empty");
  const Format& format = choose_format(path, reader);
  if (!options.atom_style.empty() && format.read != read_lammps_data &&
      format.read != read_lammps_script)
    reader.fail(fmt::format("--atom-style does not apply: the format is {}", format.name));
  reader.put_back_line();
  return format.read(reader, options);
}

void replicate(Configuration& file, std::string_view source) {
  const std::array<int, 3> counts = std::exchange(file.copies, {1, 1, 1});
  const double copies = 1.0 * counts[0] * counts[1] * counts[2];
  if (copies == 1) return;
  require_room_for_atoms(copies * static_cast<double>(file.atoms.size()), source);
  const Atoms one = std::exchange(file.atoms, {});
  const std::vector<CovalentBond> bonds = std::exchange(file.bonds, {});
  const std::vector<Vec3> image = std::exchange(file.image, {});
  const std::int64_t last_id = std::ranges::max(one.id);
  if (std::ranges::min(one.id) < 1 || copies * static_cast<double>(last_id) > 0x1p62)
    throw InputError(fmt::format("{}: the atom ids leave no room for those of copies", source));
  Atoms& all = file.atoms;
  for (int copy = 0; copy < static_cast<int>(copies); ++copy) {
    const std::array place{copy % counts[0], copy / counts[0] % counts[1],
                           copy / counts[0] / counts[1]};
    const auto first = static_cast<std::uint32_t>(all.size());
    for (std::size_t i = 0; i < one.size(); ++i) {
      Vec3 position = one.position[i];
      for (int k = 0; k < 3; ++k) {
        const double edges = image.empty() || !file.box.periodic[k] ? 0 : image[i][k];
        position += std::fmod(place[k] + edges, counts[k]) * file.box.edges[k];
      }
      all.add(position, one.velocity[i], one.type[i]);
      all.id.back() = one.id[i] + copy * last_id;
    }
    all.charge.insert(all.charge.end(), one.charge.begin(), one.charge.end());
    for (const auto& [a, b] : bonds) file.bonds.push_back({first + a, first + b});
  }
  for (int k = 0; k < 3; ++k) {
    file.box.edges[k] = counts[k] * file.box.edges[k];
    if (norm(file.box.edges[k]) > max_length)
      throw InputError(fmt::format("{}: the copies reach past {:g}", source, max_length));
  }
}

}  // namespace forcebench
