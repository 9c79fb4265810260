#include "systems/readers/topology.hpp"

#include <fmt/format.h>

#include "systems/core/error.hpp"

namespace forcebench {

void add_topology(const std::string& digest, const std::string& topology, Configuration& file) {
  if (file.physics.is_whole || file.angstroms == 0)
    throw InputError("--topology goes with a .gro or a PDB file");
  // The force field replaces what the atoms' file and the digest would warn of.
  take_warnings();
  Configuration field = read_configuration(digest, {});
  take_warnings();
  if (field.atoms.size() != file.atoms.size()) {
    throw InputError(fmt::format("{} has {} atoms, but --input has {}", topology,
                                 field.atoms.size(), file.atoms.size()));
  }
  for (TextReader reader(digest); reader.next_line();) {
    if (reader.line().starts_with("#! ")) leave_out(topology, std::string(reader.line().substr(3)));
  }
  file.atoms.type = std::move(field.atoms.type);
  file.atoms.charge = std::move(field.atoms.charge);
  file.type_count = field.type_count;
  file.species.clear();
  file.mass = std::move(field.mass);
  file.mass_source = topology;
  file.bonds = std::move(field.bonds);

  StatedPhysics& physics = file.physics = std::move(field.physics);
  const std::string usual = "GROMACS' default";
  physics.units = {&molecular_units, topology};
  physics.periodic.reset();
  physics.dimension.reset();
  if (physics.pair_style) physics.pair_style->source = topology + ", with " + usual + "s";
  if (physics.shifted) physics.shifted->source = usual;
  if (physics.special_bonds) physics.special_bonds->source = topology;
  for (Coefficients& line : physics.coefficients) line.source = topology;
}

}  // namespace forcebench
