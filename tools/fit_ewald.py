"""Fit the rational functions of the analytical Ewald kernels.

With z = (beta r)^2, the mesh's share of a pair of unit charges is

    energy = erf(beta r) / r = beta V(z)        force / r = beta^3 G(z)

Each function is interpolated by P(z) / Q(z) at nodes that are moved until the relative error has
equal peaks between them, which makes the fit the best of its degrees. Needs only the standard
library. To regenerate the coefficients:

    python3 tools/fit_ewald.py > potentials/water/ewald_fits.hpp
"""

import math
from bisect import bisect
from dataclasses import dataclass
from decimal import Decimal, getcontext
from itertools import pairwise

getcontext().prec = 55

PI = Decimal("3.141592653589793238462643383279502884197")
LARGEST_Z = 16


@dataclass(frozen=True)
class Target:
    """The function scale / sqrt(pi) * sum over k of (-z)^k / (k! (2k + offset))."""

    scale: int
    offset: int

    def __call__(self, z: Decimal) -> Decimal:
        total, term, k = Decimal(0), Decimal(1), 0
        while abs(term) > Decimal("1e-30"):
            total += term / (2 * k + self.offset)
            k += 1
            term *= -z / k
        return self.scale / PI.sqrt() * total


ENERGY = Target(scale=2, offset=1)
FORCE = Target(scale=4, offset=3)


@dataclass(frozen=True)
class Rational:
    """Coefficients from the constant term up. The denominator's highest is 1."""

    numerator: list[Decimal]
    denominator: list[Decimal]

    def __call__(self, z: Decimal) -> Decimal:
        return horner(self.numerator, z) / horner(self.denominator, z)


def horner(coefficients: list[Decimal], z: Decimal) -> Decimal:
    value = Decimal(0)
    for coefficient in reversed(coefficients):
        value = value * z + coefficient
    return value


def solve(rows: list[list[Decimal]]) -> list[Decimal]:
    """Gauss-Jordan elimination of rows that end in their right-hand side."""
    for column in range(len(rows)):
        sizes = [abs(row[column]) for row in rows[column:]]
        best = column + sizes.index(max(sizes))
        rows[column], rows[best] = rows[best], rows[column]
        pivot = [value / rows[column][column] for value in rows[column]]
        rows = [[a - row[column] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[column] = pivot
    return [row[-1] for row in rows]


def interpolate(target: Target, nodes: list[Decimal], top: int, bottom: int) -> Rational:
    rows = []
    for z in nodes:
        value = target(z)
        powers = [z**k for k in range(top + 1)]
        rows.append([*powers, *(-value * z**k for k in range(bottom)), value * z**bottom])
    solution = solve(rows)
    return Rational(solution[: top + 1], [*solution[top + 1 :], Decimal(1)])


def crowded_at_the_ends(fraction: float) -> float:
    return LARGEST_Z * (1 - math.cos(math.pi * fraction)) / 2


def fit(target: Target, top: int, bottom: int) -> tuple[Rational, float]:
    """The fit with these degrees, and its largest relative error."""
    count = top + bottom + 1
    points = [crowded_at_the_ends(k / (12 * count)) for k in range(12 * count + 1)]
    samples = [(z, target(Decimal(z))) for z in points]
    nodes = [crowded_at_the_ends((k + 0.5) / count) for k in range(count)]
    for _ in range(300):
        rational = interpolate(target, [Decimal(z) for z in nodes], top, bottom)
        peaks = [0.0] * (count + 1)
        for z, value in samples:
            gap = bisect(nodes, z)
            peaks[gap] = max(peaks[gap], float(abs(rational(Decimal(z)) / value - 1)))
        if max(peaks) < 1.2 * min(peaks):
            return rational, max(peaks)
        gaps = zip(pairwise([0, *nodes, LARGEST_Z]), peaks, strict=True)
        widths = [(high - low) * peak**-0.04 for (low, high), peak in gaps]
        nodes = [LARGEST_Z * sum(widths[: k + 1]) / sum(widths) for k in range(count)]
    raise ArithmeticError(f"the fit of degrees {top}/{bottom} does not settle")


def declaration(name: str, target: Target, top: int, bottom: int) -> str:
    rational, error = fit(target, top, bottom)

    def listed(coefficients: list[Decimal]) -> str:
        return "{\n" + "".join(f"        {float(c)!r},\n" for c in coefficients) + "    }"

    return (
        f"// Relative error {error:.1e}.\n"
        f"inline constexpr RationalFit<{top}, {bottom}> {name}{{\n"
        f"    {listed(rational.numerator)},\n"
        f"    {listed(rational.denominator[:-1])}}};\n"
    )


HEAD = f"""#pragma once

// Written by tools/fit_ewald.py. With z = (beta r)^2, erf(beta r) / r = beta V(z), and its force
// over r is beta^3 G(z). The force fits are of G and the energy fits of V.

namespace forcebench {{

inline constexpr double largest_fitted_z = {LARGEST_Z};

// Coefficients from the constant term up. The denominator's highest is 1, and is left out.
template <int Top, int Bottom>
struct RationalFit {{
  static constexpr int top = Top;
  static constexpr int bottom = Bottom;
  double numerator[Top + 1];
  double denominator[Bottom];
}};
"""


def main() -> None:
    print(HEAD)
    print("// clang-format off")
    print(declaration("ewald_force_f32", FORCE, 4, 6))
    print(declaration("ewald_energy_f32", ENERGY, 5, 5))
    print(declaration("ewald_force_f64", FORCE, 10, 11))
    print(declaration("ewald_energy_f64", ENERGY, 10, 10))
    print("// clang-format on")
    print("}  // namespace forcebench")


if __name__ == "__main__":
    main()
