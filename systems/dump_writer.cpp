#include "systems/dump_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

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

}  // namespace

void write_force_dump(OutputFile& file, const System& system, std::span<const Vec3> forces,
                      long step) {
  const std::vector<std::int64_t>& id = system.atoms.id;
  std::vector<std::size_t> order(id.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return id[a] < id[b]; });

  constexpr std::size_t block_size = 1 << 16;
  std::string text =
      fmt::format("ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\n{}ITEM: ATOMS id fx fy fz\n",
                  step, id.size(), box_bounds(system.box));
  for (const std::size_t i : order) {
    text += fmt::format("{} {} {} {}\n", id[i], forces[i].x, forces[i].y, forces[i].z);
    if (text.size() >= block_size) {
      file.write(text);
      text.clear();
    }
  }
  file.write(text);
}

}  // namespace forcebench
