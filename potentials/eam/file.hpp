#pragma once

#include <span>
#include <string>

#include "potentials/eam/eam.hpp"
#include "systems/text/text_reader.hpp"

namespace forcebench {

// The rounded Hartree and Bohr that define the funcfl format.
inline constexpr double hartree_times_bohr = 27.2 * 0.529;

struct EamFile {
  std::vector<std::string> elements;  // A funcfl file may leave its one name empty.
  std::vector<double> mass;
  double cutoff = 0;
  EamTables
      eam;  // With all elements, and no types. A pair's function is in the lower triangle only.
  bool density_by_pair = false;  // Else `eam.density` is by the giving element.
  std::string units_tag{};
  // Of a funcfl file: F, Z and the density as it has them. Empty for the other formats.
  std::vector<EamTables::Values> own_tables{};
};

// Tells funcfl, setfl and Finnis-Sinclair files apart by their content. Throws InputError.
EamFile read_eam(const std::string& path);
bool opens_eam(const Opening& opening);

// An alloy of funcfl files, as LAMMPS makes it: all on the coarsest grid, and Z times Z for a pair.
// Throws InputError, with `source` before the cause.
EamFile mix_funcfl(std::span<const EamFile> files, std::string_view source);

namespace eam {

// Of Zhou, Johnson and Wadley.
EamFile copper_parameters();

}  // namespace eam
}  // namespace forcebench
