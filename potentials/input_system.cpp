#include "potentials/input_system.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "potentials/option_values.hpp"
#include "systems/setup/elements.hpp"
#include "systems/setup/pair_coefficients.hpp"

namespace forcebench {
namespace {

using Topic = Account::Topic;

void set_boundaries(const SystemSelection& selection, System& system) {
  const Configuration& file = *selection.file;
  Stated<std::array<bool, 3>> sides = file.physics.periodic.value_or(Stated<std::array<bool, 3>>{
      file.box.periodic, !selection.box.empty()  ? "--box"
                         : file.tells_boundaries ? selection.input
                                                 : "assumed; --boundary gives others"});
  if (!selection.boundary.empty()) sides = {given_sides(selection), "--boundary"};
  for (int k = 0; k < 3; ++k) {
    if (sides.value[k] && !file.box.periodic[k] && !selection.boundary.empty()) {
      warn(fmt::format("--boundary closes a side that is open in {}, with a period of {:g}",
                       selection.input, norm(file.box.edges[k])));
    }
  }
  system.box.periodic = sides.value;

  Stated<int> dimension = file.physics.dimension.value_or(Stated<int>{3, ""});
  if (selection.dimension) dimension = {*selection.dimension, "--dimension"};
  refuse_if(dimension.value != 2 && dimension.value != 3,
            fmt::format("--dimension is 2 or 3, not {}", dimension.value));
  system.dimension = dimension.value;
  if (system.dimension == 2) {
    const auto& [a, b, c] = system.box.edges;
    refuse_if(Bounds::of(system.atoms.position).size().z > 1e-9 * norm(c) || a.z != 0 || b.z != 0,
              fmt::format("{}: in two dimensions all atoms have one z, and those of {} do not",
                          dimension.source, selection.input));
    system.box.periodic[2] = false;
    for (Vec3& position : system.atoms.position) position.z = file.atoms.position[0].z;
    for (Vec3& velocity : system.atoms.velocity) {
      if (std::exchange(velocity.z, 0) != 0) leave_out(selection.input, "the velocities along z");
    }
    sides.source += "; " + dimension.source;
  }
  system.account.note(Topic::boundaries, "", sides.source);
}

// Brings the file's numbers to the units of the run, and returns those. Null for the potential's.
const Units* convert_units(const SystemSelection& selection, const PotentialKind& potential,
                           System& system) {
  const Configuration& file = *selection.file;
  Stated<const Units*> own = file.physics.units.value_or(Stated<const Units*>{});
  if (!selection.units.empty()) {
    if (own.value != nullptr && own.value->style != selection.units) {
      leave_out(own.source, fmt::format("the {} units", own.value->style),
                "the numbers count as in those of --units");
    }
    own = {&given_units(selection), "--units"};
  }
  // The units of mere atoms give way to those of a potential's file.
  const bool converts = potential.has_only_those_units ||
                        (potential.by_element && selection.units.empty() && !file.physics.is_whole);
  const Units* target = converts ? potential.units : own.value;
  const bool has_scale = file.angstroms != 0 || own.value == nullptr;
  const double angstroms = has_scale ? file.angstroms : own.value->angstroms;
  const double picoseconds = has_scale ? file.picoseconds : own.value->picoseconds;
  if (target != nullptr && !target->is_reduced() && angstroms != 0) {
    const double length = angstroms / target->angstroms;
    scale_lengths(length, length * (picoseconds != 0 ? target->picoseconds / picoseconds : 1),
                  system);
  }

  std::string source = own.source;
  if (own.value == nullptr || own.value != target)
    source = fmt::format("those of {}", potential.name);
  if (own.value != nullptr && own.value != target) {
    if (own.value->is_reduced())
      leave_out(own.source, "the lj units", "the numbers count as in the potential's");
    else
      source += fmt::format("; converted from the {} units of {}", own.value->style, own.source);
  }
  system.account.note(Topic::units, "", source);
  return target;
}

// A file with no masses has 1 for each type, which is no default where masses are in g/mol.
void fill_masses(const SystemSelection& selection, System& system) {
  const Configuration& file = *selection.file;
  const std::vector<double>& last = file.physics.last_masses;
  std::string source = file.mass_source.empty() ? "the elements'" : file.mass_source;
  if (const Account::Fact* noted = system.account.find(Topic::masses)) source = noted->source;
  for (std::size_t type = 0; type < system.type_count(); ++type) {
    double& mass = system.mass[type];
    if (type < last.size() && last[type] > 0 && system.atoms.molecule.empty()) {
      mass = last[type];
      source = file.mass_source;
    }
    if (mass > 0 || !selection.mass.empty()) continue;
    const bool is_named = !system.units.is_reduced() && type < file.species.size();
    const std::optional<double> weight =
        is_named ? atomic_weight(file.species[type]) : std::nullopt;
    mass = weight.value_or(1);
    if (!weight && file.mass.empty()) source = "assumed";
    if (!weight && !system.units.is_reduced() && std::ranges::count(system.atoms.type, type) > 0) {
      warn(fmt::format("{}: the atom type {} has no mass, so it gets 1 g/mol; give --mass",
                       selection.input, type + 1));
    }
  }
  system.account.note(Topic::masses, "", source);
}

void name_unused_coefficients(const SystemSelection& selection, const PotentialKind& potential) {
  const StatedPhysics& stated = selection.stated();
  if (!stated.pair_style) return;
  const StatedPhysics::PairStyle& style = *stated.pair_style;
  const bool has_own_file =
      !selection.potential_files.empty() && !selection.sources.contains("--potential-file");
  const bool is_taken = potential.takes_coefficients != nullptr
                            ? potential.takes_coefficients(selection)
                            : potential.runs(style.name) && !has_own_file;
  const std::string name = style.name.empty() ? "an unnamed style" : quote(style.name);
  if (!is_taken) {
    leave_out(style.source, "the pair coefficients of " + name,
              fmt::format("the potential is {}{}", potential.name,
                          stated.is_whole
                              ? ""
                              : "; a style with no mixing rule needs `write_data FILE pair ij`"));
  } else if (style.name.empty()) {
    warn(
        fmt::format("{}: the coefficients name no style, and count as those of the potential {}; "
                    "the LAMMPS script in place of the data file would tell",
                    style.source, potential.name));
  } else if (!potential.runs(style.name)) {
    leave_out(style.source,
              fmt::format("what {} has beyond the potential {}", name, potential.name));
  }
}

void name_unused_atoms_values(const SystemSelection& selection, const PotentialKind& potential,
                              System& system) {
  const Configuration& file = *selection.file;
  const std::vector<double>& charge = file.atoms.charge;
  if (system.account.find(Topic::charges) == nullptr) {
    if (std::ranges::count(charge, 0.0) < std::ssize(charge)) {
      const bool could = potential.takes_coefficients != nullptr && potential.runs("lj/cut");
      leave_out(selection.input, "the charges", could ? "--coulomb ewald or rf uses them" : "");
    }
    system.atoms.charge.clear();
  }
  if (!file.bonds.empty() && system.account.find(Topic::bonds) == nullptr) {
    leave_out(selection.input, "the exclusions of bonded pairs",
              fmt::format("with the potential {} they interact as any others", potential.name));
  }
  if (const auto& shifted = file.physics.shifted;
      shifted && shifted->value && !potential.takes(shift_option.flag) && !potential.by_element)
    leave_out(shifted->source, "the shift of the energy");
}

}  // namespace

System start_from_input(const SystemSelection& selection, const PotentialKind& potential) {
  const Configuration& file = *selection.file;
  refuse_if(!selection.elements.empty() && file.species.empty() && !potential.by_element,
            fmt::format("--elements does not apply: {} numbers its atom types, and the {} "
                        "potential needs no names for them",
                        selection.input, potential.name));
  System system;
  system.name = selection.input;  // For messages.
  system.box = file.box;
  system.atoms = file.atoms;
  system.mass = file.mass;
  system.mass.resize(file.type_count);
  // A script gives the elements of its types itself.
  if (potential.by_element && !selection.sources.contains("--potential-file"))
    system.elements = file.species;
  set_boundaries(selection, system);
  const Units* units = convert_units(selection, potential, system);
  potential.set_defaults(system);
  if (units != nullptr) adopt_units(*units, system);
  return system;
}

void finish_from_input(const SystemSelection& selection, const PotentialKind& potential,
                       System& system) {
  const StatedPhysics& stated = selection.stated();
  fill_masses(selection, system);
  name_unused_coefficients(selection, potential);
  name_unused_atoms_values(selection, potential, system);
  // With --units the script's numbers count as they stand, but a conversion leaves them behind.
  if (!stated.is_whole ||
      (potential.has_only_those_units && system.units != *stated.units.value().value))
    return;
  system.skin = stated.skin ? stated.skin->value : system.units.usual_skin;
  system.run.dt = stated.timestep ? stated.timestep->value : system.units.usual_dt;
  std::vector<std::string> places;
  for (const auto* setting : {&stated.skin, &stated.timestep}) {
    if (*setting) places.push_back((*setting)->source);
  }
  if (places.empty()) return;
  system.account.note(Topic::run,
                      fmt::format("skin {:g}, time step {:g}, unless options give others",
                                  system.skin, system.run.dt),
                      brief_list(places));
}

}  // namespace forcebench
