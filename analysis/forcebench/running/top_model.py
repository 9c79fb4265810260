"""What a GROMACS topology says of non-bonded terms, in nm and kJ/mol."""

from collections import Counter
from dataclasses import dataclass

Pair = tuple[int, int]  # Atoms of a molecule, from 0, the lower first.
Columns = tuple[float, float]  # Sigma and epsilon, or C6 and C12 under combination rule 1.


@dataclass(frozen=True)
class Atom:
    type: str
    charge: float
    mass: float
    name: str


@dataclass(frozen=True)
class Molecule:
    nrexcl: int
    atoms: list[Atom]
    bonds: set[Pair]  # Those that nrexcl counts.
    settled: set[Pair]
    exclusions: set[Pair]
    pairs: list[Pair]
    has_pair_values: bool
    has_state_b: bool
    lines: Counter[str]  # By directive.


@dataclass(frozen=True)
class Topology:
    rule: int
    generates_pairs: bool
    fudge_lj: float
    fudge_qq: float
    columns: dict[str, Columns]  # By atom type.
    nonbond_params: dict[frozenset[str], Columns]
    pair_types: set[frozenset[str]]
    molecules: dict[str, Molecule]  # Those in use.
    contents: list[tuple[str, int]]
    is_intermolecular: bool

    def total(self, *directives: str) -> int:
        return sum(
            count * self.molecules[name].lines[directive]
            for name, count in self.contents
            for directive in directives
        )
