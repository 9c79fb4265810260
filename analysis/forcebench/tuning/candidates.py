"""The settings that are worth a run, the likeliest first."""

from collections.abc import Sequence
from dataclasses import replace

from forcebench.model.names import Name, Work, position
from forcebench.model.results import Json
from forcebench.tuning.runs import Setting

SKIN_FACTORS = (0.7, 1.4, 0.5, 2, 0.35, 3, 0.2)
SKIN_PER_CUTOFF = 0.1  # The middle of the range where the system has no skin.
REBUILD_INTERVALS = (20, 10, 15, 25, 40, 5, 30, 50, 100, 8, 3, 2)
PRUNE_INTERVALS = (4, 5, 3, 7, 2, 10)


def exact(kernels: Sequence[Name]) -> list[Name]:
    """Without those that compute an energy that nobody reads."""
    return [k for k in kernels if not k.approximate and k.work is not Work.TOTALS]


def rivals(kernels: Sequence[Name], default: Name, isas: tuple[str, ...]) -> list[Name]:
    """Of the default's ISA and the next narrower, which may run at a higher clock."""
    own = position(default.isa, isas)
    narrower = max((at for k in kernels if (at := position(k.isa, isas)) < own), default=own)
    return likeliest_first([k for k in kernels if position(k.isa, isas) >= narrower], default)


def likeliest_first(kernels: Sequence[Name], default: Name) -> list[Name]:
    def distance(kernel: Name) -> tuple[bool, bool, bool, int]:
        return (
            kernel.family != default.family,
            kernel.isa != default.isa,
            kernel.work is not Work.PRUNED,
            len(set(kernel.axes) ^ set(default.axes)),
        )

    return sorted((k for k in kernels if k.kernel != default.kernel), key=distance)


def skins(setting: Setting, default_run: Json) -> list[Setting]:
    middle = default_run["skin"] or SKIN_PER_CUTOFF * default_run["cutoff"]
    return [replace(setting, skin=f"{middle * factor:.3g}") for factor in SKIN_FACTORS]


def rebuild_intervals(setting: Setting, steps: int) -> list[Setting]:
    """Not those that a run would flatter, by ending shortly before a search."""
    fair = [n for n in REBUILD_INTERVALS if n <= steps and steps % n <= steps / 10]
    return [replace(setting, rebuild=str(n)) for n in fair]


def prune_intervals(setting: Setting) -> list[Setting]:
    return [replace(setting, prune=str(n)) for n in PRUNE_INTERVALS]
