"""Turns a topology's exclusions and [ pairs ] into the bonds that the binaries need."""

from collections import defaultdict

from forcebench.running.top_model import Molecule, Pair, Topology

MOST_BONDS_APART = 3


def _bonds_apart(bonds: set[Pair], most: int) -> dict[Pair, int]:
    bonded = defaultdict(set)
    for a, b in bonds:
        bonded[a].add(b)
        bonded[b].add(a)
    apart = {}
    for first in bonded:
        seen, front, steps = {first}, {first}, 0
        while front and (steps := steps + 1) <= most:
            front = {far for near in front for far in bonded[near]} - seen
            seen |= front
            apart.update({(first, other): steps for other in front if other > first})
    return apart


def _graph(own: Molecule, depth: int, scaled: bool) -> set[Pair] | None:
    """Bonds from which the binaries find just the excluded pairs, and if scaled, [ pairs ]."""
    implied = set(_bonds_apart(own.bonds, own.nrexcl))
    excluded = implied | own.exclusions
    for bonds in (own.bonds | own.settled, own.bonds | (excluded - implied), excluded):
        apart = _bonds_apart(bonds, depth)
        farthest = sorted(pair for pair, steps in apart.items() if steps == MOST_BONDS_APART)
        if set(apart) == excluded and (not scaled or farthest == sorted(own.pairs)):
            return bonds
    return None


def pairs_are_generated(top: Topology) -> bool:
    return top.generates_pairs and not any(
        own.has_pair_values or frozenset((own.atoms[a].type, own.atoms[b].type)) in top.pair_types
        for own in top.molecules.values()
        for a, b in own.pairs
    )


def graphs(top: Topology) -> tuple[dict[str, set[Pair]], int, bool]:
    """Each molecule's bonds, how many bonds the exclusions span, and whether [ pairs ] are used.

    The binaries weigh a pair only by how many bonds apart it is. The last resort, a bond for each
    excluded pair, fits any topology.
    """
    used = top.molecules
    deepest = max((own.nrexcl for own in used.values() if own.bonds or own.settled), default=1)
    choices = [(min(deepest, MOST_BONDS_APART), False), (1, False)]
    if top.total("pairs") and pairs_are_generated(top):
        choices.insert(0, (MOST_BONDS_APART, True))
    for depth, scaled in choices:
        tried = {name: _graph(own, depth, scaled) for name, own in used.items()}
        found = {name: graph for name, graph in tried.items() if graph is not None}
        if len(found) == len(used):
            break
    return found, depth, scaled
