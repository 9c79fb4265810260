// The appendix of Miyamoto and Kollman, with its letters: a is the oxygen; 0 is before the move, 1
// after it, 2 the rigid triangle tilted by phi and psi, and the result is that turned by theta.
// Compiled once per ISA.

#include "dynamics/settle_views.hpp"
#include "kernels/simd/loop_control.hpp"
#include "kernels/simd/simd.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using S = Simd<double>;
using Reg = S::Reg;
using settle::Block;
constexpr std::size_t vectors = Block::size / S::width;

struct Vector {
  Reg x, y, z;
};

Vector load(const double (&values)[3][Block::size], std::size_t vector) {
  const std::size_t at = vector * S::width;
  return {S::load(values[0] + at), S::load(values[1] + at), S::load(values[2] + at)};
}
void store(double (&values)[3][Block::size], std::size_t vector, const Vector& a) {
  const std::size_t at = vector * S::width;
  S::store(values[0] + at, a.x);
  S::store(values[1] + at, a.y);
  S::store(values[2] + at, a.z);
}

Vector operator+(const Vector& a, const Vector& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
Vector operator*(const Reg& s, const Vector& a) { return {s * a.x, s * a.y, s * a.z}; }
Reg dot(const Vector& a, const Vector& b) { return S::fma(a.x, b.x, S::fma(a.y, b.y, a.z * b.z)); }
Vector cross(const Vector& a, const Vector& b) {
  return {S::fms(a.y, b.z, a.z * b.y), S::fms(a.z, b.x, a.x * b.z), S::fms(a.x, b.y, a.y * b.x)};
}
Vector unit(const Vector& a) { return (S::broadcast(1) / S::sqrt(dot(a, a))) * a; }
Reg cosine(const Reg& sine) { return S::sqrt(S::fnma(sine, sine, S::broadcast(1))); }

// A point in the plane of the molecule before the move, along the axes x and y.
struct Planar {
  Reg x, y;
};

Reg dot(const Planar& a, const Planar& b) { return S::fma(a.x, b.x, a.y * b.y); }
Reg cross(const Planar& a, const Planar& b) { return S::fms(a.x, b.y, a.y * b.x); }

// Each stage is a long chain with roots and divisions. In a loop of its own, those of several
// vectors overlap.
class Molecules {
 public:
  void find_axes(const settle::Triangle& triangle, const Block& block, std::size_t v) {
    const Vector normal = cross(load(block.before[0], v), load(block.before[1], v));
    oxygen_ = S::broadcast(-triangle.hydrogen_share) *
              (load(block.moved[0], v) + load(block.moved[1], v));
    x_ = unit(cross(oxygen_, normal));
    z_ = unit(normal);
  }

  void project(const settle::Triangle& triangle, const Block& block, std::size_t v) {
    y_ = cross(z_, x_);
    const Vector b = load(block.moved[0], v), c = load(block.moved[1], v);
    b0_ = in_plane(load(block.before[0], v));
    c0_ = in_plane(load(block.before[1], v));
    a1_ = {S::broadcast(0), dot(oxygen_, y_)};
    b1_ = in_plane(oxygen_ + b);
    c1_ = in_plane(oxygen_ + c);
    sin_phi_ = dot(oxygen_, z_) * S::broadcast(1 / triangle.oxygen_height);
    roll_ = (dot(b, z_) - dot(c, z_)) * S::broadcast(0.5 / triangle.half_width);
  }

  // Forces in the old plane leave the heights above it as they are.
  void tilt(const settle::Triangle& triangle) {
    const Reg cos_phi = cosine(sin_phi_);
    const Reg sin_psi = roll_ / cos_phi;
    const Reg twist = S::broadcast(triangle.half_width) * sin_psi * sin_phi_;
    const Reg depth = S::broadcast(-triangle.hydrogen_depth) * cos_phi;
    const Reg width = S::broadcast(triangle.half_width) * cosine(sin_psi);
    a2_ = {S::broadcast(0), S::broadcast(triangle.oxygen_height) * cos_phi};
    b2_ = {S::broadcast(0) - width, depth - twist};
    c2_ = {width, depth + twist};
  }

  // They also have no torque about its normal: alpha sin(theta) + beta cos(theta) = gamma.
  void turn() {
    const Reg alpha = dot(b0_, b2_) + dot(c0_, c2_);
    const Reg beta = cross(b0_, b2_) + cross(c0_, c2_);
    const Reg gamma = cross(b0_, b1_) + cross(c0_, c1_);
    const Reg squares = S::fma(alpha, alpha, beta * beta);
    sin_theta_ = S::fms(alpha, gamma, beta * S::sqrt(S::fnma(gamma, gamma, squares))) / squares;
  }

  void correct(Block& block, std::size_t v) const {
    const Reg cos_theta = cosine(sin_theta_);
    const auto correction = [&](const Planar& rigid, const Planar& moved) {
      return S::fnma(rigid.y, sin_theta_, S::fms(rigid.x, cos_theta, moved.x)) * x_ +
             S::fma(rigid.x, sin_theta_, S::fms(rigid.y, cos_theta, moved.y)) * y_;
    };
    store(block.correction[0], v, correction(a2_, a1_));
    store(block.correction[1], v, correction(b2_, b1_));
    store(block.correction[2], v, correction(c2_, c1_));
  }

 private:
  Planar in_plane(const Vector& a) const { return {dot(a, x_), dot(a, y_)}; }

  Vector oxygen_;  // From the centre of mass, after the move.
  Vector x_, y_, z_;
  Planar b0_, c0_, a1_, b1_, c1_, a2_, b2_, c2_;
  Reg sin_phi_, roll_, sin_theta_;  // The roll is sin(psi) cos(phi).
};

FORCEBENCH_FLATTEN void solve(const settle::Triangle& given, Block& block) {
  const settle::Triangle triangle = given;
  Molecules all[vectors];
  for (std::size_t v = 0; v < vectors; ++v) all[v].find_axes(triangle, block, v);
  for (std::size_t v = 0; v < vectors; ++v) all[v].project(triangle, block, v);
  for (Molecules& molecules : all) molecules.tilt(triangle);
  for (Molecules& molecules : all) molecules.turn();
  for (std::size_t v = 0; v < vectors; ++v) all[v].correct(block, v);
}

}  // namespace

extern constinit const settle::Solver settle_solver = solve;

}  // namespace forcebench::FORCEBENCH_ISA
