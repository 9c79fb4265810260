"""The non-bonded terms of a GROMACS topology, as the binaries take them, in nm and kJ/mol."""

import math
from dataclasses import dataclass
from itertools import combinations_with_replacement
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.running import exclusions, top_reader
from forcebench.running.top_model import Atom, Pair, Topology

MOST_ATOMS = 50_000_000
# The binaries need a mass above 0.
NO_MASS = 1e-10


@dataclass(frozen=True)
class ForceField:
    types: list[int]  # By atom, from 0.
    names: list[str]
    charges: list[float]
    masses: list[float]  # By type.
    bonds: list[Pair]
    arithmetic: bool  # Sigma mixes so.
    coefficients: dict[Pair, tuple[float, float]]  # Epsilon and sigma, where no rule gives them.
    lj_weights: list[float]  # From one bond apart on.
    coulomb_weights: list[float]
    left_out: list[str]


def _left_out(top: Topology, uses_pairs: bool) -> list[str]:
    present = list(dict.fromkeys(name for own in top.molecules.values() for name in own.lines))
    sites = [name for name in present if name.startswith("virtual_sites")]
    others = [name for name in present if name not in (*sites, "pairs", "exclusions")]
    left_out = []
    if others:
        terms = "the terms of " + ", ".join(f"[ {name} ]" for name in others)
        if sites or top.total("constraints", "settles"):
            terms += "; the temperature counts every atom as free"
        left_out.append(terms)
    if top.total("pairs") and not uses_pairs:
        cause = "are not just the excluded pairs 3 bonds apart"
        if not exclusions.pairs_are_generated(top):
            cause = "have values of their own"
        left_out.append(f"the {top.total('pairs')} listed [ pairs ], which {cause}")
    if sites:
        left_out.append(
            f"the construction of {top.total(*sites)} virtual sites, which stay where --input has "
            "them and keep their forces"
        )
    if top.is_intermolecular:
        left_out.append("[ intermolecular_interactions ]")
    if perturbed := [name for name, own in top.molecules.items() if own.has_state_b]:
        left_out.append(f"state B of {', '.join(perturbed)}")
    return left_out


def _epsilon_and_sigma(top: Topology, a: str, b: str) -> tuple[float, float]:
    given = top.nonbond_params.get(frozenset((a, b)))
    if not all(0 <= value < math.inf for value in given or (*top.columns[a], *top.columns[b])):
        raise ValueError(
            f"the types {a} and {b} have a Lennard-Jones parameter that is negative or not a number"
        )
    if given or a == b:
        first, second = given or top.columns[a]
    else:
        (a1, a2), (b1, b2) = top.columns[a], top.columns[b]
        first, second = (a1 + b1) / 2 if top.rule == 2 else math.sqrt(a1 * b1), math.sqrt(a2 * b2)
    if top.rule != 1:
        return second, first
    if first == second == 0:
        return 0, 0
    if first == 0 or second == 0:
        raise ValueError(
            f"the types {a} and {b} have only one of C6 and C12, which no epsilon and sigma give"
        )
    return first * first / (4 * second), math.pow(second / first, 1 / 6)


def _coefficients(top: Topology, names: list[str]) -> dict[Pair, tuple[float, float]]:
    # A type's line with itself in [ nonbond_params ] has no part in mixing.
    return {
        (i, j): _epsilon_and_sigma(top, a, b)
        for (i, a), (j, b) in combinations_with_replacement(enumerate(names), 2)
        if i == j or any(frozenset(key) in top.nonbond_params for key in ((a, b), (a,), (b,)))
    }


def read(path: Path) -> ForceField:
    top = top_reader.read(path)
    size = sum(len(top.molecules[name].atoms) * count for name, count in top.contents)
    if not size:
        raise InputError(f"{path}: its molecules have no atoms")
    if size > MOST_ATOMS:
        raise InputError(f"{path}: its {size} atoms are more than the limit of {MOST_ATOMS}")
    graphs, depth, scaled = exclusions.graphs(top)
    atoms: list[Atom] = []
    bonds: list[Pair] = []
    for name, count in top.contents:
        graph = sorted(graphs[name])
        for _ in range(count):
            bonds += [(len(atoms) + a, len(atoms) + b) for a, b in graph]
            atoms += top.molecules[name].atoms
    # The binaries have one mass for each type.
    kinds = {kind: k for k, kind in enumerate(dict.fromkeys((a.type, a.mass) for a in atoms))}
    try:
        coefficients = _coefficients(top, [name for name, _ in kinds])
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    weights = [float(steps > depth) for steps in range(1, exclusions.MOST_BONDS_APART + 1)]
    return ForceField(
        [kinds[atom.type, atom.mass] for atom in atoms],
        [atom.name for atom in atoms],
        [atom.charge for atom in atoms],
        [mass or NO_MASS for _, mass in kinds],
        bonds,
        top.rule == 2,
        coefficients,
        [0, 0, top.fudge_lj] if scaled else weights,
        [0, 0, top.fudge_qq] if scaled else weights,
        _left_out(top, scaled),
    )
