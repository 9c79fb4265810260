"""Picks a kernel and its lists within a budget, and measures the gain in fresh rounds."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from forcebench.basics.errors import InputError
from forcebench.model.names import Name, Work
from forcebench.model.results import Json
from forcebench.running import binaries
from forcebench.tuning import candidates
from forcebench.tuning.race import race
from forcebench.tuning.runs import Setting, Simulation, WrongRunError

LEAST_RUNS = 20  # Of the default's length, that a budget must hold.
LEAST_FRESH_ROUNDS, MOST_FRESH_ROUNDS = 4, 30
FRESH_SHARE = 0.3
# Each stage's share of the time that is then left for picking.
KERNELS_SHARE, LISTS_SHARE, PRUNING_SHARE = 0.4, 0.7, 0.5
LEADING_KERNELS = 3
SCREENING_STEPS, SCREENING_SECONDS = 20, 0.1  # A kernel's first runs are at least this long.
# A challenger is stopped after so many times the default's whole run, and these seconds.
HOPELESS, START_UP_ALLOWANCE = 3, 2


@dataclass
class Outcome:
    default: Setting
    pick: Setting
    runs: dict[Setting, list[Json]]  # The fresh rounds, or one run if the default is the pick.
    tried: list[Setting]
    untried: list[Setting]
    left_out: dict[Setting, str]
    failures: dict[Setting, str]


@dataclass
class Tuner:
    simulation: Simulation
    default: Setting
    budget: float
    announce: Callable[[str], None]
    _start: float = field(default_factory=time.monotonic)
    _planned: list[Setting] = field(default_factory=list)
    _tried: list[Setting] = field(default_factory=list)
    _left_out: dict[Setting, str] = field(default_factory=dict)
    _failures: dict[Setting, str] = field(default_factory=dict)

    def tune(self, steps: int | None, rivals_of: Callable[[Name], list[Name]]) -> Outcome:
        self.announce("checking and running the default")
        self.simulation.check(self.default)
        first = self._first_run(steps)
        pick = self._pick(first, rivals_of(Name.parse(first["kernel"])))
        runs = {pick: [first]} if pick == self.default else self._fresh_rounds(pick, first["steps"])
        tried = list(dict.fromkeys(self._tried))
        untried = [s for s in dict.fromkeys(self._planned) if s not in (*tried, self.default)]
        return Outcome(self.default, pick, runs, tried, untried, self._left_out, self._failures)

    def _first_run(self, steps: int | None) -> Json:
        try:
            first = self.simulation.run(self.default, steps, self.budget / LEAST_RUNS)
        except binaries.OutOfTimeError:
            raise InputError(
                f"a budget of {self.budget:g} s holds fewer than {LEAST_RUNS} runs of this system: "
                "give a larger --budget, or fewer --steps"
            ) from None
        if not first.get("can_move", True):
            raise InputError(
                "flexible molecules cannot move without their bonded forces, so there is no run "
                "to tune; `forcebench run` times their kernels"
            )
        if not first["steps"]:
            raise InputError("this system has no run of its own: give --steps")
        return first

    def _pick(self, first: Json, rivals: Sequence[Name]) -> Setting:
        steps, wall = first["steps"], first["wall_seconds"]
        end = self._start + self.budget
        end -= max(FRESH_SHARE * self.budget, 2 * LEAST_FRESH_ROUNDS * wall)

        def stage(
            what: str, holder: Setting, others: Sequence[Setting], share: float, length: int = steps
        ) -> list[Setting]:
            others = [setting for setting in dict.fromkeys(others) if setting != holder]
            if others:
                self.announce(f"racing {what}: {len(others) + 1} settings, {length} steps each")
            self._planned += others
            now = time.monotonic()
            limit = HOPELESS * wall + START_UP_ALLOWANCE
            deadline = now + share * (end - now)
            return race(holder, others, lambda s: self._seconds(s, length, limit), deadline)

        others = [replace(self.default, kernel=kernel.kernel) for kernel in rivals]
        ranked = stage("kernels", self.default, others, KERNELS_SHARE, _screening_steps(first))
        leaders = [setting for setting in ranked[:LEADING_KERNELS] if self._is_right(setting)]
        holder = (*leaders, self.default)[0]

        # A kernel that prunes shows its worth only with longer lists.
        pruning = [setting for setting in ranked if _prunes(setting, first)][:1]
        lists = zip(*(self._lists(setting, first) for setting in (holder, *pruning)), strict=True)
        holder = stage("lists", holder, list(chain(*lists)), LISTS_SHARE)[0]

        if self.simulation.drift_tolerance is not None and _prunes(holder, first):
            holder = stage("pruning", holder, candidates.prune_intervals(holder), PRUNING_SHARE)[0]

        others = [replace(holder, kernel=setting.kernel, prune=None) for setting in leaders]
        ranked = stage("the leaders", holder, [self.default, *others], 1)
        return next((setting for setting in ranked if self._is_right(setting)), self.default)

    def _lists(self, setting: Setting, first: Json) -> list[Setting]:
        if self.simulation.drift_tolerance is None:
            return candidates.skins(setting, first)
        return candidates.rebuild_intervals(setting, first["steps"])

    def _seconds(self, setting: Setting, steps: int, limit: float) -> float | None:
        self._tried.append(setting)
        try:
            return float(self.simulation.run(setting, steps, limit)["seconds"]["total"])
        except binaries.OutOfTimeError:
            self._left_out[setting] = "far slower than the default"
        except binaries.RefusedError as error:
            self._left_out[setting] = str(error)
        except WrongRunError as error:
            self._failures[setting] = str(error)
        return None

    def _is_right(self, setting: Setting) -> bool:
        if setting != self.default and setting not in self._failures:
            try:
                self.simulation.check(setting)
            except WrongRunError as error:
                self._failures[setting] = str(error)
        return setting not in self._failures

    def _fresh_rounds(self, pick: Setting, steps: int) -> dict[Setting, list[Json]]:
        """The rounds that made the pick would overstate its gain, as they chose it for its luck."""
        self.announce("measuring the gain in fresh rounds")
        runs: dict[Setting, list[Json]] = {self.default: [], pick: []}
        for turn in range(MOST_FRESH_ROUNDS):
            for setting in list(runs)[:: -1 if turn % 2 else 1]:
                runs[setting].append(self.simulation.run(setting, steps))
            next_end = time.monotonic() + sum(own[-1]["wall_seconds"] for own in runs.values())
            if turn + 1 >= LEAST_FRESH_ROUNDS and next_end > self._start + self.budget:
                break
        return runs


def _prunes(setting: Setting, first: Json) -> bool:
    return Name.parse(setting.kernel or first["kernel"]).work is Work.PRUNED


def _screening_steps(first: Json) -> int:
    """Long enough to time, and to hold searches in their usual share."""
    steps: int = first["steps"]
    two_searches = 2 * steps / first["rebuilds"] if first["rebuilds"] else 0
    long_enough = steps * SCREENING_SECONDS / max(first["seconds"]["total"], SCREENING_SECONDS)
    return min(steps, math.ceil(max(SCREENING_STEPS, two_searches, long_enough)))
