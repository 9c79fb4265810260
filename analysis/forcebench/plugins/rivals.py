"""Which of our kernels a plug-in is set beside."""

import re
from collections.abc import Sequence

from forcebench.model.names import PLUGIN, Name, Work
from forcebench.running import suite

# Axes with which a cluster kernel has other tiles than its size alone would give it.
OTHER_TILES = ("pack", "search")


def is_rival(ours: Name, plugin: Name) -> bool:
    """Whether it does the same work, exactly."""
    same = (ours.potential, ours.case, ours.precision) == (
        plugin.potential,
        plugin.case,
        plugin.precision,
    )
    return same and ours.family != PLUGIN and ours.work is Work.FORCES and not ours.approximate


def has_same_list(ours: Name, plugin: Name) -> bool:
    """And the same layout and ISA, so that only their loops differ."""
    own, wanted = ours.values, plugin.values
    family, axes = (
        ("cluster", ("tile", "list")) if "tile" in wanted else ("verlet", ("layout", "list"))
    )
    return (
        is_rival(ours, plugin)
        and (ours.family, ours.isa) == (family, plugin.isa)
        and all(own.get(axis) == wanted.get(axis) for axis in axes)
        and not any(axis in own for axis in OTHER_TILES)
    )


def with_rivals(where: suite.Catalogue) -> list[Name]:
    """The plug-ins, our kernels on their lists, and our main rows."""
    plugins = [name for name in where if name.family == PLUGIN]
    ours = [name for name in where if any(is_rival(name, own) for own in plugins)]
    main = suite.quick(ours, suite.described(where)).core
    return [
        name
        for name in where
        if name in plugins or name in main or any(has_same_list(name, own) for own in plugins)
    ]


def matching(
    names: Sequence[Name], pattern: re.Pattern[str], diagnostics: bool = False
) -> list[Name]:
    """As a filter chooses. A plug-in of which it chooses nothing was still asked for."""
    chosen = suite.matching(names, pattern, diagnostics)
    met = {name.values["name"] for name in chosen if name.family == PLUGIN}
    return chosen + [n for n in names if n.family == PLUGIN and n.values["name"] not in met]
