#pragma once

// The angles of an atom need no loop over pairs of bonds. With u a bond's direction, the sum over k
// of g_k (u_j . u_k - c)^2 is a quadratic in u_j, whose coefficients are the moments of the g_k:
// the sums of g u u, g u and g. Each bond adds to those once, and reads its force from them once.

#include "kernels/simd/math.hpp"
#include "potentials/sw/views.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S>
struct StillingerWeberFormula {
  using Reg = typename S::Reg;
  using Pair = sw::PairValues<Reg>;

  struct Shape {
    Reg direction[3], r, inverse_r, inverse_gap;  // The gap is r - a sigma.
  };

  struct Radial {
    Reg g, g_slope;
    Reg energy, slope;  // Of half the pair term.
  };

  struct Moments {
    Reg second[6];  // xx, yy, zz, yz, zx, xy.
    Reg first[3], zeroth;
  };

  // The sum over all k of g_k times the angle's polynomial, and its gradient by the direction.
  struct Field {
    Reg value, gradient[3];
    Reg along;  // The gradient's part along the direction.
  };

  // An idle lane's bond, which is far too long, gets a gap of almost 0 and so fades away.
  static Shape shape(const Reg (&d)[3], const Reg& end) {
    const Reg r2 = S::fma(d[2], d[2], S::fma(d[1], d[1], d[0] * d[0]));
    const auto gap_at = [&](const Reg& r) { return S::min(r - end, S::broadcast(-least_gap)); };
    const auto all = S::mask_from_bits(~0U);
    Shape shape;
    if constexpr (quickest_root<S> == Reciprocal::divide) {
      // One division gives both reciprocals.
      shape.r = S::sqrt(r2);
      const Reg gap = gap_at(shape.r), both = S::broadcast(1) / (shape.r * gap);
      shape.inverse_r = both * gap;
      shape.inverse_gap = both * shape.r;
    } else {
      shape.inverse_r = inverse_sqrt<S, Reciprocal::exact>(r2, all);
      shape.r = r2 * shape.inverse_r;
      shape.inverse_gap = quotient<S, Reciprocal::exact>(S::broadcast(1), gap_at(shape.r), all);
    }
    for (int c = 0; c < 3; ++c) shape.direction[c] = d[c] * shape.inverse_r;
    return shape;
  }

  static Radial radial(const Shape& shape, const typename S::Mask& live, const Pair& pair,
                       bool usual_powers) {
    const Reg exponent = pair.sigma * shape.inverse_gap;
    const Reg g_exponent = pair.gamma_sigma * shape.inverse_gap;
    const Reg fade = fading(exponent, live), g = fading(g_exponent, live);
    const Reg ratio = S::keep(live, pair.sigma * shape.inverse_r);
    Reg uncut, steepness;  // The latter is -r times the slope of the former.
    if (usual_powers) {
      const Reg repulsion = pair.repulsion * (ratio * ratio) * (ratio * ratio);
      uncut = repulsion - pair.attraction;
      steepness = S::broadcast(4) * repulsion;
    } else {
      const Reg logarithm = log<S>(S::select(live, ratio, S::broadcast(1)));
      const Reg repulsion = pair.repulsion * floored_exp<S>(pair.p * logarithm);
      const Reg attraction = pair.attraction * floored_exp<S>(pair.q * logarithm);
      uncut = repulsion - attraction;
      steepness = S::fms(pair.p, repulsion, pair.q * attraction);
    }
    const Reg fall = S::broadcast(0) - shape.inverse_gap;
    const Reg energy = uncut * fade;
    return {g, g * g_exponent * fall, energy,
            S::fms(energy * exponent, fall, steepness * shape.inverse_r * fade)};
  }

  static void add(Moments& sums, const Reg (&u)[3], const Reg& g) {
    sums.zeroth = sums.zeroth + g;
    for (int c = 0; c < 3; ++c) {
      const Reg weighted = g * u[c];
      sums.first[c] = sums.first[c] + weighted;
      sums.second[c] = S::fma(weighted, u[c], sums.second[c]);
      const int third = 3 + (c + 2) % 3;
      sums.second[third] = S::fma(weighted, u[(c + 1) % 3], sums.second[third]);
    }
  }

  static void add(Moments& sums, const Moments& own, const sw::AngleValues<Reg>& angle) {
    for (int c = 0; c < 6; ++c)
      sums.second[c] = S::fma(angle.square, own.second[c], sums.second[c]);
    for (int c = 0; c < 3; ++c) sums.first[c] = S::fma(angle.linear, own.first[c], sums.first[c]);
    sums.zeroth = S::fma(angle.constant, own.zeroth, sums.zeroth);
  }

  // From moments that hold the angles' values.
  static Field field(const Moments& sums, const Reg (&u)[3]) {
    Field field{sums.zeroth, {}, {}};
    for (int c = 0; c < 3; ++c) {
      const int next = (c + 1) % 3, last = (c + 2) % 3;
      const Reg product =
          S::fma(sums.second[c], u[c],
                 S::fma(sums.second[3 + last], u[next], sums.second[3 + next] * u[last]));
      const Reg with_first = product + sums.first[c];
      field.value = S::fma(with_first, u[c], field.value);
      field.gradient[c] = with_first + product;
      field.along =
          c == 0 ? field.gradient[c] * u[c] : S::fma(field.gradient[c], u[c], field.along);
    }
    return field;
  }

  // What a bond gives its central atom's energy, and that energy's derivatives by it.
  struct Share {
    Reg energy, by_length, gradient[3];
  };

  static Share share(const Shape& shape, const Radial& radial, const Field& field,
                     const Reg& self) {
    // The moments hold the bond's angle with itself, which only its length can change.
    const Reg others = S::fnma(radial.g, self, field.value);
    const Reg by_length = S::fma(radial.g_slope, others, radial.slope);
    const Reg turning = radial.g * shape.inverse_r;
    const Reg along = S::fnma(turning, field.along, by_length);
    Share share{S::fma(S::broadcast(0.5) * radial.g, others, radial.energy), by_length, {}};
    for (int c = 0; c < 3; ++c)
      share.gradient[c] = S::fma(turning, field.gradient[c], along * shape.direction[c]);
    return share;
  }

 private:
  static constexpr bool single = sizeof(typename S::Real) == 4;
  static constexpr double least_gap = single ? 1e-12 : 1e-30;

  // Zero below e^-40 in f32, so that no product of two is subnormal, and slow.
  static Reg fading(const Reg& exponent, const typename S::Mask& live) {
    const Reg lowest = S::broadcast(single ? -40 : -300);
    return S::keep(S::both(live, S::less(lowest, exponent)), exp<S>(S::max(exponent, lowest)));
  }
};

}  // namespace forcebench::FORCEBENCH_ISA
