"""Which benchmarks a run takes, and for how long."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from forcebench.binaries import Output, Program, RefusedError, Timing
from forcebench.errors import InputError
from forcebench.names import ISAS, Name, Work, position

REPETITIONS = 5
FULL_MIN_TIME = 0.1
QUICK_REPETITIONS = 3
# The quick suite shares this many seconds among all repetitions, within these bounds for each.
QUICK_TIMED_SECONDS = 4.5
QUICK_MIN_TIME_RANGE = (0.005, 0.025)
# The quick suite drops its least important benchmarks rather than run for longer than this.
QUICK_LIMIT_SECONDS = 75.0

# The axis values of a family's main rows. Which exact reciprocal is faster depends on the ISA.
MAIN_AXES = (
    *("recip:exact", "recip:divide"),
    *("layout:aos4", "list:half", "load:transpose", "tail:pad", "swp:"),
)

Catalogue = dict[Name, Program]


@dataclass(frozen=True)
class Plan:
    selection: str
    core: list[Name]
    extras: list[Name]  # Most important first; run as far as time allows.

    @property
    def names(self) -> list[Name]:
        return self.core + self.extras

    def timing(self, repetitions: int | None, min_time: float | None) -> Timing:
        if self.selection != "quick":
            return Timing(repetitions or REPETITIONS, min_time or FULL_MIN_TIME)
        shortest, longest = QUICK_MIN_TIME_RANGE
        share = round(QUICK_TIMED_SECONDS / (len(self.names) * QUICK_REPETITIONS), 4)
        return Timing(
            repetitions or QUICK_REPETITIONS, min_time or min(max(share, shortest), longest)
        )


def catalogue(programs: Sequence[Program]) -> Catalogue:
    """A binary refuses the potentials of other families, so one refusal is not yet an error."""
    found: Catalogue = {}
    cause = InputError("no kernel in this build runs this system on this CPU")
    for program in programs:
        try:
            found.update(dict.fromkeys(program.names(), program))
        except RefusedError as refusal:
            cause = refusal
    if not found:
        raise cause
    return found


def matching(names: Sequence[Name], pattern: re.Pattern[str]) -> list[Name]:
    found = [name for name in names if pattern.search(name.text)]
    if not found:
        raise InputError(f"no benchmark matches '{pattern.pattern}'; see `forcebench list`")
    return found


def quick(names: Sequence[Name]) -> Plan:
    """The scalar baselines, all of each family's best ISA, and the main rows of the others.

    The main rows are the force-only kernels that depart least from the defaults. The portable
    back end is slow, and stands in only where no other ISA has vectors.
    """
    families: dict[tuple[str, str, str], list[Name]] = {}
    for name in names:
        families.setdefault((name.family, name.potential, name.case), []).append(name)
    core: list[Name] = []
    extras: list[tuple[int, Name]] = []
    for members in families.values():
        isas = sorted({n.isa for n in members}, key=lambda isa: position(isa, ISAS), reverse=True)
        if isas[0] not in ("scalar", "portable"):
            isas = [isa for isa in isas if isa != "portable"]
        for steps_from_best, isa in enumerate(isas):
            of_isa = [name for name in members if name.isa == isa]
            for name in of_isa:
                force_only = name.work is Work.FORCES
                fewest = min(_departures(n) for n in of_isa if n.precision == name.precision)
                is_main = force_only and _departures(name) == fewest
                if (force_only and name.is_baseline) or (is_main and steps_from_best == 0):
                    core.append(name)
                elif steps_from_best == 0 or (is_main and name.precision != "mixed"):
                    extras.append((steps_from_best, name))
    return Plan("quick", core, [name for _, name in sorted(extras, key=lambda extra: extra[0])])


def _departures(name: Name) -> int:
    """Every tile and packing is a main row."""
    return sum(not axis.startswith(("tile:", "pack:", *MAIN_AXES)) for axis in name.axes)


def measure(
    names: Sequence[Name], where: Catalogue, timing: Timing, on_finished: Callable[[str], None]
) -> list[Output]:
    by_program: dict[Program, list[Name]] = {}
    for name in names:
        by_program.setdefault(where[name], []).append(name)
    return [
        output
        for program, own in by_program.items()
        for output in program.measure(own, timing, on_finished)
    ]


def affordable(core_count: int, core_seconds: float) -> int:
    """How many more benchmarks fit in the quick suite, at the pace of those that have run."""
    seconds_left = QUICK_LIMIT_SECONDS - core_seconds
    return max(0, int(seconds_left * max(core_count, 1) / max(core_seconds, 1e-3)))
