"""Reads a GROMACS topology with ParmEd, and converts its objects."""

import math
import warnings
from pathlib import Path
from typing import Any

from forcebench.basics.errors import InputError
from forcebench.running.top_feed import CHEMICAL_BOND, SETTLED, Feed
from forcebench.running.top_lines import Lines
from forcebench.running.top_model import Atom, Columns, Molecule, Pair, Topology

KJ_PER_KCAL, ANGSTROMS_PER_NM = 4.184, 10


def _pair(a: Any, b: Any) -> Pair:
    return min(a.idx, b.idx), max(a.idx, b.idx)


def _columns(sigma: float, epsilon: float) -> Columns:
    """ParmEd converts the two columns as sigma and epsilon under any rule."""
    return sigma / ANGSTROMS_PER_NM, epsilon * KJ_PER_KCAL


def _molecule(feed: Feed, name: str) -> Molecule:
    own, nrexcl = feed.top.molecules[name]
    for atom in own.atoms:  # For the charge of an atom that has none of its own.
        atom.atom_type = feed.top.parameterset.atom_types[atom.type]
        if not (0 <= atom.mass < math.inf and math.isfinite(atom.charge)):
            raise ValueError(
                f"atom {atom.idx + 1} of {name} has the mass {atom.mass} and charge {atom.charge}"
            )
    if nrexcl < 0:
        raise ValueError(f"nrexcl of {name} is negative")
    bonds = [(bond.funct, _pair(bond.atom1, bond.atom2)) for bond in own.bonds]
    for bond in own.bonds:  # Or exclusion_partners would omit the bonded atoms.
        bond.delete()
    return Molecule(
        nrexcl,
        [Atom(atom.type, atom.charge, atom.mass, atom.name) for atom in own.atoms],
        {pair for function, pair in bonds if function == CHEMICAL_BOND},
        {pair for function, pair in bonds if function == SETTLED},
        {_pair(atom, other) for atom in own.atoms for other in atom.exclusion_partners},
        [_pair(pair.atom1, pair.atom2) for pair in own.adjusts],
        any(pair.funct != 1 or pair.type is not None for pair in own.adjusts),
        name in feed.perturbed,
        feed.counts[name],
    )


def _topology(feed: Feed) -> Topology:
    defaults, types = feed.top.defaults, feed.top.parameterset
    if not feed.contents:
        raise ValueError("there is no molecule under [ molecules ]")
    if not feed.has_defaults:
        raise ValueError("there is no [ defaults ]")
    if not math.isfinite(defaults.fudgeLJ + defaults.fudgeQQ):
        raise ValueError("fudgeLJ or fudgeQQ is not a number")
    return Topology(
        defaults.comb_rule,
        defaults.gen_pairs == "yes",
        defaults.fudgeLJ,
        defaults.fudgeQQ,
        {name: _columns(own.sigma, own.epsilon) for name, own in types.atom_types.items()},
        {
            frozenset(names): _columns(minimum / 2 ** (1 / 6), epsilon)
            for names, (epsilon, minimum) in types.nbfix_types.items()
        },
        set(map(frozenset, types.pair_types)),
        {name: _molecule(feed, name) for name in dict(feed.contents)},
        feed.contents,
        feed.is_intermolecular,
    )


def read(path: Path) -> Topology:
    try:
        from parmed.exceptions import ParmedError
        from parmed.gromacs import GromacsTopologyFile
    except ImportError as error:
        raise InputError(f"--topology needs ParmEd ({error}): pip install parmed") from None
    lines, feed = Lines(path), Feed(GromacsTopologyFile())
    try:
        with warnings.catch_warnings():
            # They are of what ParmEd could not simulate. force_field names what is left out here.
            warnings.simplefilter("ignore")
            feed.top.read(feed.lines(lines), defines={}, parametrize=False)
        return _topology(feed)
    except IndexError:
        raise lines.error(f"too few columns for [ {feed.directive} ]") from None
    except KeyError as error:
        raise lines.error(f"[ atomtypes ] lacks {error.args[0]}") from None
    except (ParmedError, ValueError, NotImplementedError, ArithmeticError) as error:
        raise lines.error(str(error)) from None
