"""Works around ParmEd's parser: chooses the lines that it gets, and notes what it would drop.

It skips [ constraints ] and any unknown directive without a word, and refuses much that grompp
takes: most virtual sites, [ settles ] without elements, a count of 0, some bonded parameters.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

# The function types that nrexcl counts as bonds. Settles are not among them.
CHEMICAL = {"bonds": {1, 2, 3, 4, 5, 7, 8}, "constraints": {1}, "polarization": {1, 2}}
# ParmEd gets all of these as [ bonds ], and keeps the function type that tells them apart.
CHEMICAL_BOND, OTHER_BOND, SETTLED = 5, 6, 0
AS_BONDS = {*CHEMICAL, "settles"}
TYPES = {"defaults", "atomtypes", "nonbond_params", "pairtypes", "moleculetype"}
PARSED = {*TYPES, "atoms", "pairs", "exclusions"}
# These are only counted, for the warnings.
COUNTED = re.compile(
    r"angles|dihedrals|cmap|pairs_nb|(water|thole)_polarization|virtual_sites[1-4n]"
    r"|\w+_restraints(_z)?"
)
NO_TERMS = {
    *("system", "bondtypes", "constrainttypes", "angletypes", "dihedraltypes", "cmaptypes"),
    *("implicit_genborn_params", "implicit_surface_params", "intermolecular_interactions"),
}
FEWEST_COLUMNS = {"atoms": 6, "nonbond_params": 5, "moleculetype": 2, "molecules": 2}


def _directive(line: str) -> str:
    if not (named := re.match(r"\[\s*([\w-]+)\s*\]", line)):
        raise ValueError("a directive is a name in brackets")
    name = named[1].lower().replace("-", "_").replace("dummies", "virtual_sites")
    if name not in {*PARSED, *AS_BONDS, *NO_TERMS, "molecules"} and not COUNTED.fullmatch(name):
        raise ValueError("the directive is not known")
    return name


class Feed:
    """`top` is the GromacsTopologyFile. It has parsed each line before it asks for the next."""

    def __init__(self, top: Any) -> None:
        self.top = top
        self.directive = ""
        self.has_defaults = False
        self.is_intermolecular = False
        self.contents: list[tuple[str, int]] = []
        self.counts: defaultdict[str, Counter[str]] = defaultdict(Counter)  # By molecule.
        self.perturbed: set[str] = set()
        self._molecule = ""

    def lines(self, source: Iterable[str]) -> Iterator[str]:
        for line in source:
            if line.startswith("["):
                self.directive = _directive(line)
                self.is_intermolecular |= self.directive == "intermolecular_interactions"
                yield f"[ {'bonds' if self.directive in AS_BONDS else self.directive} ]"
            # Before the first directive, force fields have their references.
            elif self.directive and self.directive not in NO_TERMS and not self.is_intermolecular:
                yield from (" ".join(map(str, row)) for row in self._rows(line.split()))

    def _rows(self, words: list[str]) -> Iterable[Iterable[object]]:
        if len(words) < FEWEST_COLUMNS.get(self.directive, 0):
            raise IndexError
        if self.directive == "molecules":
            self._add_molecules(*words[:2])
            return []
        if self.directive in TYPES:
            return [self._type(words)]
        if not self._molecule:
            raise ValueError(f"[ {self.directive} ] comes before any [ moleculetype ]")
        if self.directive == "atoms":
            return [self._atom(words)]
        self.counts[self._molecule][self.directive] += 1
        return [] if COUNTED.fullmatch(self.directive) else self._term(words)

    def _type(self, words: list[str]) -> list[str]:
        if self.directive == "defaults":
            if self.has_defaults:
                raise ValueError("there is a second line of [ defaults ]")
            if words[0].lower() not in ("1", "lj"):
                raise ValueError("the non-bonded function is not Lennard-Jones")
            self.has_defaults = True
            generates = "yes" if "".join(words[2:3]).lower().startswith("y") else "no"
            return ["1", words[1], generates, *words[3:5]]
        if self.directive == "moleculetype":
            self._molecule = words[0]
            # ParmEd drops the mass of an atom of element 0, and refuses a bond between two.
            for kind in self.top.parameterset.atom_types.values():
                kind.atomic_number = 1
            return words[:2]
        return words

    def _atom(self, words: list[str]) -> list[str]:
        if int(words[0]) != self._size() + 1:
            raise ValueError("the atoms are not numbered in order from 1")
        if words[1] not in self.top.parameterset.atom_types:
            raise ValueError(f"[ atomtypes ] lacks {words[1]}")
        for word in words[6:8]:
            if not math.isfinite(float(word)):
                raise ValueError(f"'{word}' is not a number")
        if len(words) > 8:
            self.perturbed.add(self._molecule)
        return words

    def _term(self, words: list[str]) -> Iterable[Iterable[object]]:
        if self.directive == "exclusions":
            return [dict.fromkeys(map(self._number, words))]  # An atom may list itself.
        first = self._number(words[0])
        if self.directive == "settles":
            return [(first, self._number(first + step), SETTLED) for step in (1, 2)]
        second, function = self._number(words[1]), int(words[2]) if words[2:] else 1
        if first == second:
            raise ValueError(f"atom {first} is paired with itself")
        if self.directive != "pairs":
            is_chemical = function in CHEMICAL[self.directive]
            return [(first, second, CHEMICAL_BOND if is_chemical else OTHER_BOND)]
        if len(words) == 4:
            raise IndexError
        return [(first, second, function, *words[3:])]

    def _size(self) -> int:
        return len(self.top.molecules[self._molecule][0].atoms)

    def _number(self, word: str | int) -> int:
        """ParmEd would take atom 0 for the last."""
        if not 1 <= int(word) <= self._size():
            raise ValueError(f"the molecule has no atom {word}")
        return int(word)

    def _add_molecules(self, name: str, count: str) -> None:
        """ParmEd would keep no counts, only a copy of every molecule."""
        alike = [own for own in self.top.molecules if own.lower() == name.lower()]
        if name not in alike and len(alike) != 1:
            raise ValueError(f"there is no [ moleculetype ] {name}")
        if not count.isdecimal():
            raise ValueError(f"'{count}' is not a whole number of 0 or more")
        if int(count):
            self.contents.append((name if name in alike else alike[0], int(count)))
