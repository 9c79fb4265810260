#include "dynamics/settle.hpp"

#include <cmath>
#include <utility>

#include "kernels/host/threads.hpp"

namespace forcebench {
namespace {

using Sites = std::array<Vec3, 3>;

// Along O-H1, O-H2 and H1-H2.
Sites differences(const Sites& at) { return {at[1] - at[0], at[2] - at[0], at[2] - at[1]}; }
Vec3 dots(const Sites& a, const Sites& b) {
  return {dot(a[0], b[0]), dot(a[1], b[1]), dot(a[2], b[2])};
}
Vec3 unit(const Vec3& v) { return (1 / norm(v)) * v; }
double cosine(double sine) { return std::sqrt(1 - sine * sine); }

}  // namespace

Settle::Settle(System& system)
    : system_(system),
      shape_(system.potential->needs().rigid_molecules.value()),
      oxygen_mass_(system.mass[shape_.apex_type]),
      hydrogen_mass_(system.mass[shape_.base_type]) {
  half_width_ = shape_.base / 2;
  const double height = std::sqrt(shape_.side * shape_.side - half_width_ * half_width_);
  hydrogen_depth_ = height * oxygen_mass_ / (oxygen_mass_ + 2 * hydrogen_mass_);
  oxygen_height_ = height - hydrogen_depth_;
  find_molecules();
}

void Settle::find_molecules() {
  const Atoms& atoms = system_.atoms;
  molecules_.assign(atoms.size() / 3, {});
  for (std::uint32_t i = 0; i < atoms.size(); ++i) {
    std::array<std::uint32_t, 3>& atom = molecules_[atoms.molecule[i]].atom;
    if (atoms.type[i] == shape_.apex_type) {
      atom[0] = i;
    } else {
      atom[1] = std::exchange(atom[2], i);
    }
  }
  for (Molecule& molecule : molecules_) {
    const Sites at = molecule.gather(atoms.position);
    for (int site = 1; site < 3; ++site) {
      const Vec3 offset = at[site] - at[0];
      if (dot(offset, offset) < shape_.reach * shape_.reach) continue;
      molecule.shift[site] = system_.box.nearest_image(offset) - offset;
    }
  }
}

Settle::Sites Settle::positions_of(const Molecule& molecule) const {
  const Sites at = molecule.gather(system_.atoms.position);
  return {Vec3{}, at[1] - at[0] + molecule.shift[1], at[2] - at[0] + molecule.shift[2]};
}

std::optional<std::size_t> Settle::constrain_positions(double dt) {
  std::vector<std::optional<std::size_t>> failed(thread_count());
  for_each_part(failed.size(), [&](std::size_t part) {
    const auto [begin, end] = share_of(molecules_.size(), part, failed.size());
    failed[part] = constrain_positions(std::span(molecules_).subspan(begin, end - begin), dt);
  });
  for (const std::optional<std::size_t>& atom : failed) {
    if (atom) return atom;
  }
  return std::nullopt;
}

std::optional<std::size_t> Settle::constrain_positions(std::span<const Molecule> molecules,
                                                       double dt) {
  Atoms& atoms = system_.atoms;
  const double rate = dt == 0 ? 0 : 1 / dt;
  for (const Molecule& molecule : molecules) {
    const Sites moved = positions_of(molecule);
    const Sites v = molecule.gather(atoms.velocity);
    const Sites rigid =
        settled({moved[0] - dt * v[0], moved[1] - dt * v[1], moved[2] - dt * v[2]}, moved);
    if (!std::isfinite(dot(rigid[1], rigid[1]))) return molecule.atom[0];
    for (int site = 0; site < 3; ++site) {
      const Vec3 correction = rigid[site] - moved[site];
      atoms.position[molecule.atom[site]] += correction;
      atoms.velocity[molecule.atom[site]] += rate * correction;
    }
  }
  return std::nullopt;
}

// The paper's appendix, with its letters: a is the oxygen; 0 is before the move, 1 after it, 2 the
// rigid triangle tilted by phi and psi, and the result is that turned by theta. NaN if there is
// none.
Settle::Sites Settle::settled(const Sites& before, const Sites& moved) const {
  const Vec3 centre = (1 / (oxygen_mass_ + 2 * hydrogen_mass_)) *
                      (oxygen_mass_ * moved[0] + hydrogen_mass_ * (moved[1] + moved[2]));
  const Sites bonds = differences(before);
  const Vec3 z = unit(cross(bonds[0], bonds[1]));
  const Vec3 x = unit(cross(moved[0] - centre, z));
  const Vec3 y = cross(z, x);
  const auto local = [&](const Vec3& v) { return Vec3{dot(v, x), dot(v, y), dot(v, z)}; };
  const Vec3 b0 = local(bonds[0]);
  const Vec3 c0 = local(bonds[1]);
  const Vec3 a1 = local(moved[0] - centre);
  const Vec3 b1 = local(moved[1] - centre);
  const Vec3 c1 = local(moved[2] - centre);

  // Forces in the old plane leave the heights above it as they are.
  const double sin_phi = a1.z / oxygen_height_;
  const double cos_phi = cosine(sin_phi);
  const double sin_psi = (b1.z - c1.z) / (2 * half_width_ * cos_phi);
  const double twist = half_width_ * sin_psi * sin_phi;
  const Vec3 a2{0, oxygen_height_ * cos_phi, a1.z};
  const Vec3 b2{-half_width_ * cosine(sin_psi), -hydrogen_depth_ * cos_phi - twist, b1.z};
  const Vec3 c2{-b2.x, -hydrogen_depth_ * cos_phi + twist, c1.z};

  // They also have no torque about its normal: alpha sin(theta) + beta cos(theta) = gamma.
  const double alpha = b0.x * b2.x + b0.y * b2.y + c0.x * c2.x + c0.y * c2.y;
  const double beta = b0.x * b2.y - b0.y * b2.x + c0.x * c2.y - c0.y * c2.x;
  const double gamma = b0.x * b1.y - b0.y * b1.x + c0.x * c1.y - c0.y * c1.x;
  const double squares = alpha * alpha + beta * beta;
  const double sin_theta = (alpha * gamma - beta * std::sqrt(squares - gamma * gamma)) / squares;
  const double cos_theta = cosine(sin_theta);
  const auto turned = [&](const Vec3& v) {
    return centre + (v.x * cos_theta - v.y * sin_theta) * x +
           (v.x * sin_theta + v.y * cos_theta) * y + v.z * z;
  };
  return {turned(a2), turned(b2), turned(c2)};
}

Vec3 Settle::impulses(const Sites& bonds, const Vec3& change) const {
  const double o = 1 / oxygen_mass_;
  const double h = 1 / hydrogen_mass_;
  const Vec3 squares = dots(bonds, bonds);
  const double at_o = o * dot(bonds[0], bonds[1]);
  const double at_h1 = -h * dot(bonds[0], bonds[2]);
  const double at_h2 = h * dot(bonds[1], bonds[2]);
  const Vec3 a{(o + h) * squares.x, at_o, at_h1};
  const Vec3 b{at_o, (o + h) * squares.y, at_h2};
  const Vec3 c{at_h1, at_h2, 2 * h * squares.z};
  return (1 / dot(a, cross(b, c))) *
         (change.x * cross(b, c) + change.y * cross(c, a) + change.z * cross(a, b));
}

void Settle::constrain_velocities() {
  std::vector<Vec3>& velocity = system_.atoms.velocity;
  for (const Molecule& molecule : molecules_) {
    const Sites bonds = differences(positions_of(molecule));
    const Vec3 g = impulses(bonds, -1 * dots(bonds, differences(molecule.gather(velocity))));
    velocity[molecule.atom[0]] -= (1 / oxygen_mass_) * (g.x * bonds[0] + g.y * bonds[1]);
    velocity[molecule.atom[1]] += (1 / hydrogen_mass_) * (g.x * bonds[0] - g.z * bonds[2]);
    velocity[molecule.atom[2]] += (1 / hydrogen_mass_) * (g.y * bonds[1] + g.z * bonds[2]);
  }
}

// A bond keeps its length if v^2 + r.a is zero, for the differences between its two ends.
double Settle::virial(std::span<const Vec3> forces) const {
  double sum = 0;
  for (const Molecule& molecule : molecules_) {
    const Sites bonds = differences(positions_of(molecule));
    const Sites v = differences(molecule.gather(system_.atoms.velocity));
    const Sites f = molecule.gather(forces);
    const Sites a = differences(
        {(1 / oxygen_mass_) * f[0], (1 / hydrogen_mass_) * f[1], (1 / hydrogen_mass_) * f[2]});
    const Vec3 stretching = system_.units.energy_per_mv2 * dots(v, v) + dots(bonds, a);
    sum -= dot(impulses(bonds, stretching), dots(bonds, bonds));
  }
  return sum;
}

}  // namespace forcebench
