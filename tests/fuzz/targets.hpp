#pragma once

// Every parser, behind one call. A target is the name of a file in samples/, whose extension tells
// the format.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "benchmarks/md/parameter_file.hpp"
#include "potentials/eam/eam.hpp"
#include "potentials/load_system.hpp"
#include "systems/core/error.hpp"
#include "traces/trace.hpp"

namespace forcebench::fuzz {

inline void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(std::string("accepted, yet it is not so that ") + promise);
}

// What the kernels rely on.
inline void require_valid(const System& system) {
  const Atoms& atoms = system.atoms;
  require(atoms.size() > 0 && atoms.velocity.size() == atoms.size() &&
              atoms.type.size() == atoms.size() && atoms.id.size() == atoms.size(),
          "each atom has all its values");
  require(std::isnormal(system.box.volume()), "the box has a volume");
  require(system.cutoff > 0 && std::isfinite(system.cutoff), "the cutoff is a length");
  for (const double mass : system.mass)
    require(mass > 0 && std::isfinite(mass), "masses are valid");
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    require(std::isfinite(norm(atoms.position[i]) + norm(atoms.velocity[i])), "atoms are finite");
    require(static_cast<std::size_t>(atoms.type[i]) < system.type_count(), "types are known");
  }
  require(atoms.charge.empty() || atoms.charge.size() == atoms.size(), "each atom has a charge");
  for (const double charge : atoms.charge) require(std::isfinite(charge), "charges are finite");
  if (const auto* eam = system.potential.find<Eam>()) {
    for (const auto* tables : {&eam->embedding, &eam->density, &eam->pair_times_r}) {
      for (const Eam::Values& table : *tables) {
        require(table.size() >= Eam::fewest_values, "tables are long enough");
        for (const double value : table) require(std::isfinite(value), "tables are finite");
      }
    }
  }
}

// `variety` picks among the options that change how a file is read.
inline void read_file(const std::filesystem::path& file, std::size_t variety) {
  const std::string extension = file.extension().string();
  SystemSelection selection;
  if (extension == ".trace") {
    const IndexRows trace = read_trace(file);
    for (const std::uint32_t index : trace.indices)
      require(index < trace.atom_count(), "indices are those of atoms");
  } else if (extension == ".conf") {
    MdOptions options;
    options.parameter_paths = {file};
    apply_parameter_files(options);
    require(options.dt.value_or(1) > 0 && options.steps.value_or(0) >= 0, "the run is possible");
  } else if (std::ranges::count(potential_kinds(), extension, &PotentialKind::file_mark) > 0) {
    selection.input = file.parent_path() / "pair";
    if (!std::filesystem::exists(selection.input))
      std::ofstream(selection.input) << "2\n\nSi 0 0 0\nSi 2 0 0\n";
    selection.potential_files = {file};
    require_valid(load_system(selection));
  } else {
    selection.input = file;
    if (variety % 8 == 1) selection.frame = 1;
    if (variety % 8 == 2) selection.box = {9};
    if (variety % 8 == 3) selection.potential = "spce";
    if (variety % 8 == 4) selection.elements = {"H", "O"};
    if (variety % 8 == 6) selection.units = "metal";
    if (variety % 8 == 5 && extension == ".data") selection.atom_style = "charge";
    // A few bytes of a script can ask for all the memory that there is.
    if (extension == ".in") {
      const auto [a, b, c] = read_configuration(file, {}).copies;
      if (1.0 * a * b * c > 100) return;
    }
    require_valid(load_system(selection));
  }
}

// Whether the content is accepted. Any end but that or an InputError is a fault.
inline bool accepts(const std::filesystem::path& file, std::string_view content,
                    std::size_t variety) {
  // A new file, since some file systems wait for the disk when one is overwritten.
  std::filesystem::remove(file);
  std::ofstream(file, std::ios::binary) << content;
  try {
    read_file(file, variety);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace forcebench::fuzz
