#include "systems/writers/dump_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

namespace forcebench {
namespace {

std::string box_bounds(const Box& box) {
  const auto& [a, b, c] = box.edges;
  const Vec3& origin = box.origin;
  std::string sides;
  for (const bool periodic : box.periodic) sides += periodic ? " pp" : " ff";

  std::string text = "ITEM: BOX BOUNDS";
  const bool triangular = a.y == 0 && a.z == 0 && b.z == 0 && a.x > 0 && b.y > 0 && c.z > 0;
  if (!triangular) {
    text += " abc origin" + sides + "\n";
    for (int k = 0; k < 3; ++k) {
      const Vec3& edge = box.edges[k];
      text += fmt::format("{} {} {} {}\n", edge.x, edge.y, edge.z, origin[k]);
    }
    return text;
  }

  // With a tilt the format holds the bounding box of the cell.
  const Vec3 tilt{b.x, c.x, c.y};
  const bool tilted = tilt != Vec3{};
  const Vec3 low = origin + Vec3{std::min({0.0, b.x, c.x, b.x + c.x}), std::min(0.0, c.y), 0};
  const Vec3 high =
      origin + Vec3{a.x + std::max({0.0, b.x, c.x, b.x + c.x}), b.y + std::max(0.0, c.y), c.z};
  text += (tilted ? " xy xz yz" : "") + sides + "\n";
  for (int k = 0; k < 3; ++k) {
    text += tilted ? fmt::format("{} {} {}\n", low[k], high[k], tilt[k])
                   : fmt::format("{} {}\n", low[k], high[k]);
  }
  return text;
}

std::string dump_header(const System& system, long step, std::string_view columns) {
  return fmt::format("ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\n{}ITEM: ATOMS {}\n", step,
                     system.atoms.size(), box_bounds(system.box), columns);
}

std::string to_text(const Vec3& v) { return fmt::format("{} {} {}", v.x, v.y, v.z); }

void write_section(OutputFile& file, std::string text, std::span<const std::uint32_t> atoms,
                   const std::function<std::string(std::uint32_t atom)>& line_of) {
  constexpr std::size_t block_size = 1 << 16;
  for (const std::uint32_t atom : atoms) {
    text.append(line_of(atom)).push_back('\n');
    if (text.size() >= block_size) {
      file.write(text);
      text.clear();
    }
  }
  file.write(text);
}

std::vector<Vec3> wrapped_positions(const System& system) {
  std::vector<Vec3> positions = system.atoms.position;
  system.box.wrap(positions);
  return positions;
}

}  // namespace

void write_force_dump(OutputFile& file, const System& system, std::span<const Vec3> forces,
                      long step) {
  const Atoms& atoms = system.atoms;
  write_section(
      file, dump_header(system, step, "id fx fy fz"), atoms.order_by_id(),
      [&](std::uint32_t i) { return fmt::format("{} {}", atoms.id[i], to_text(forces[i])); });
}

void write_atom_dump(OutputFile& file, const System& system, long step) {
  const Atoms& atoms = system.atoms;
  const std::vector<Vec3> positions = wrapped_positions(system);
  const bool molecules = !atoms.molecule.empty();
  const auto line_of = [&](std::uint32_t i) {
    return fmt::format("{} {} {} {}{}", atoms.id[i], atoms.type[i] + 1, to_text(positions[i]),
                       to_text(atoms.velocity[i]),
                       molecules ? fmt::format(" {}", atoms.molecule[i] + 1) : "");
  };
  const std::string columns = fmt::format("id type x y z vx vy vz{}", molecules ? " mol" : "");
  // A reader takes velocities to be per picosecond, unless it is told.
  const std::string units = system.units == real_units ? "ITEM: UNITS\nreal\n" : "";
  write_section(file, units + dump_header(system, step, columns), atoms.order_by_id(), line_of);
}

void write_vtk(OutputFile& file, const System& system, long step) {
  const Atoms& atoms = system.atoms;
  const std::vector<Vec3> positions = wrapped_positions(system);
  const std::vector<std::uint32_t> order = atoms.order_by_id();
  const std::size_t count = order.size();
  file.write(fmt::format("# vtk DataFile Version 2.0\nforcebench step {}\nASCII\n", step));
  write_section(file, fmt::format("DATASET UNSTRUCTURED_GRID\nPOINTS {} double\n", count), order,
                [&](std::uint32_t i) { return to_text(positions[i]); });
  // A viewer draws only points that are in a cell, so each is a cell of type 1, a vertex.
  std::size_t point = 0;
  write_section(file, fmt::format("CELLS {} {}\n", count, 2 * count), order,
                [&](std::uint32_t) { return fmt::format("1 {}", point++); });
  write_section(file, fmt::format("CELL_TYPES {}\n", count), order,
                [](std::uint32_t) { return "1"; });
  write_section(file,
                fmt::format("POINT_DATA {}\nSCALARS type int 1\nLOOKUP_TABLE default\n", count),
                order, [&](std::uint32_t i) { return std::to_string(atoms.type[i] + 1); });
  write_section(file, "VECTORS velocity double\n", order,
                [&](std::uint32_t i) { return to_text(atoms.velocity[i]); });
}

}  // namespace forcebench
