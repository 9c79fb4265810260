// Tells water in an input by the shape of its molecules.

#include <fmt/format.h>

#include "potentials/water/molecules.hpp"
#include "potentials/water/water.hpp"
#include "systems/core/error.hpp"

namespace forcebench::water {
namespace {

// Whether each run of so many atoms starts with O, H, H in this unit of length.
bool has_shape(const Box& box, const Atoms& atoms, std::size_t sites, double angstroms) {
  if (atoms.size() % sites != 0) return false;
  const std::vector<std::uint32_t> order = atoms.order_by_id();
  const auto is_about = [&](std::size_t a, std::size_t b, double expected) {
    const Vec3 offset = box.nearest_image(atoms.position[order[a]] - atoms.position[order[b]]);
    return std::abs(norm(offset) * angstroms / expected - 1) < 0.15;
  };
  for (std::size_t o = 0; o < order.size(); o += sites) {
    if (!is_about(o, o + 1, 0.98) || !is_about(o, o + 2, 0.98) || !is_about(o + 1, o + 2, 1.57))
      return false;
  }
  return true;
}

// Whether nothing that the file says of its types speaks against O, H, H.
bool has_types_of_water(const Configuration& file, std::size_t sites) {
  const std::vector<std::uint32_t> order = file.atoms.order_by_id();
  for (std::size_t k = 0; k < order.size(); ++k) {
    if (k % sites > 2) continue;
    const bool is_oxygen = k % sites == 0;
    const std::int32_t type = file.atoms.type[order[k]];
    if (is_oxygen != (type == file.atoms.type[order[0]])) return false;
    const std::string name = file.species.empty() ? "" : file.species[type];
    if (!name.empty() && !parse_number(name) && name[0] != (is_oxygen ? 'O' : 'H')) return false;
    const double mass = file.mass.empty() ? 0 : file.mass[type];
    if (mass > 0 && std::abs(mass - (is_oxygen ? 16 : 1.5)) > 0.6) return false;
  }
  return true;
}

bool is_water(const Configuration& file, std::size_t sites) {
  return (has_shape(file.box, file.atoms, sites, 10) ||
          has_shape(file.box, file.atoms, sites, 1)) &&
         has_types_of_water(file, sites);
}

void refuse_more_sites(const SystemSelection& selection) {
  for (const std::size_t sites : {4, 5}) {
    if (!is_water(*selection.file, sites)) continue;
    throw InputError(fmt::format(
        "{}: this is {}-site water, such as TIP{}P, and spce has three sites; give its force field "
        "with --topology, or remove the virtual sites to run it as SPC/E",
        selection.input, sites == 4 ? "four" : "five", sites));
  }
}

}  // namespace

bool is_in_angstroms(const Box& box, const Atoms& atoms) { return has_shape(box, atoms, 3, 1); }

bool recognises(const SystemSelection& selection) {
  const StatedPhysics& stated = selection.stated();
  if (stated.pair_style || selection.units == "lj" ||
      (stated.units && stated.units->value->is_reduced()))
    return false;
  // These go by the file's own types.
  const bool describes_types = selection.has(lj::epsilon_option.flag) ||
                               selection.has(lj::sigma_option.flag) || !selection.mass.empty() ||
                               !selection.elements.empty() || selection.has(pair_coeff_option.flag);
  if (!is_water(*selection.file, 3)) {
    if (!describes_types) refuse_more_sites(selection);
    return false;
  }
  if (describes_types)
    warn(fmt::format("{} looks like water; --potential spce runs it so", selection.input));
  return !describes_types;
}

}  // namespace forcebench::water
