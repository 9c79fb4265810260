#pragma once

// Systems of any box, density and size, each the same for the same seed.

#include <algorithm>
#include <numeric>
#include <utility>

#include "potentials/catalogue.hpp"
#include "potentials/lj/lj.hpp"
#include "systems/core/random.hpp"

namespace forcebench {

class RandomSystems {
 public:
  // Seeds that follow one another would start the generator at nearly one place.
  explicit RandomSystems(std::uint64_t seed) : random_(Random(1).skipped(seed << 32)) {}

  // With the potential of a built-in case. `count` is that of molecules, if the case has them.
  System make(std::string_view case_name, std::size_t count) {
    System system = find_case(case_name).build({2, 1, 1});
    const Atoms model = std::exchange(system.atoms, {});
    const Box model_box = system.box;
    const bool water = !model.molecule.empty();
    const std::size_t sites = water ? 3 : 1;
    const double spacing = std::cbrt(system.box.volume() * sites / model.size());
    if (system.potential.find<LennardJones>() != nullptr)
      draw_types(system, system.potential.as<LennardJones>());
    if (water) system.cutoff = between(0.5, 0.8);
    system.skin = between(0, 0.3) * spacing;
    // From the case's density down to a fifth of it.
    system.box = box_of(std::cbrt(between(1, 5) * std::max<std::size_t>(count, 4)) * spacing);

    std::vector<Vec3> places;
    // The least distance gives way slowly, since the last gap in a small box may be too narrow.
    for (double least = 0.8; places.size() < count; least *= 0.9999) {
      const Vec3 place = system.box.origin + along(system.box, random_.uniform_vector());
      if (std::ranges::any_of(places, [&](const Vec3& other) {
            return norm(system.box.nearest_image(place - other)) < least * spacing;
          }))
        continue;
      const std::size_t first = sites * below(model.size() / sites);
      for (std::size_t site = first; site < first + sites; ++site) {
        system.atoms.add(
            place + model_box.nearest_image(model.position[site] - model.position[first]),
            random_.normal_vector(), water ? model.type[site] : below(system.type_count()));
        if (water) system.atoms.molecule.push_back(places.size());
      }
      places.push_back(place);
      least = 0.8;
    }
    system.box.wrap(system.atoms.position);
    return system;
  }

  // The same atoms, with their ids, moved as one against the box and put in another order.
  System moved_and_shuffled(System system) {
    const Vec3 shift = along(system.box, random_.normal_vector());
    for (Vec3& position : system.atoms.position) position += shift;
    system.box.wrap(system.atoms.position);
    std::vector<std::uint32_t> order(system.atoms.size());
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t left = order.size(); left > 1; --left)
      std::swap(order[left - 1], order[below(left)]);
    system.atoms.permute(order);
    return system;
  }

  std::uint32_t below(std::size_t end) { return static_cast<std::uint32_t>(between(0, end)); }

 private:
  double between(double low, double high) { return low + (high - low) * random_.uniform(); }

  static Vec3 along(const Box& box, const Vec3& shares) {
    return shares.x * box.edges[0] + shares.y * box.edges[1] + shares.z * box.edges[2];
  }

  void draw_types(System& system, LennardJones& lj) {
    system.cutoff = between(1.5, 3.5);
    system.mass.assign(1 + below(3), 1);
    lj = LennardJones({}, {}, below(2) == 0 ? Mixing::geometric : Mixing::lorentz_berthelot);
    for (std::size_t type = 0; type < system.type_count(); ++type) {
      lj.epsilon.push_back(between(0.5, 1.5));
      lj.sigma.push_back(between(0.8, 1.1));
    }
  }

  // Of the volume of a cube with that side.
  Box box_of(double side) {
    const double a = between(0.8, 1.25);
    const double b = between(0.8, 1.25);
    Box box = Box::orthogonal(side * Vec3{a, b / a, 1 / b}, true);
    box.origin = side * random_.normal_vector();
    for (bool& periodic : box.periodic) periodic = below(4) > 0;
    if (below(2) == 0) {
      box.edges[1].x = between(-0.4, 0.4) * box.edges[0].x;
      box.edges[2].x = between(-0.4, 0.4) * box.edges[0].x;
      box.edges[2].y = between(-0.4, 0.4) * box.edges[1].y;
    }
    return box;
  }

  Random random_;
};

}  // namespace forcebench
