#pragma once

#include <string>

#include "potentials/eam/eam.hpp"

namespace forcebench {

struct EamFile {
  std::vector<std::string> elements;  // A funcfl file may leave its one name empty.
  std::vector<double> mass;
  double cutoff = 0;
  EamTables
      eam;  // With all elements, and no types. A pair's function is in the lower triangle only.
  bool density_by_pair = false;  // Else `eam.density` is by the giving element.
};

// Tells funcfl, setfl and Finnis-Sinclair files apart by their content. Throws InputError.
EamFile read_eam(const std::string& path);

namespace eam {

// Of Zhou, Johnson and Wadley.
EamFile copper_parameters();

}  // namespace eam
}  // namespace forcebench
