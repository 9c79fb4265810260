"""Measurements that can be taken up again, where a claim needs a narrower interval."""

import random
import secrets
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol

from forcebench.engine.contender import Contender
from forcebench.engine.heat import CAREFUL
from forcebench.engine.race import Race, grouped
from forcebench.engine.session import Recording, Session
from forcebench.model.names import Name
from forcebench.model.results import Json, Measurement
from forcebench.running import suite
from forcebench.running.binaries import Timing
from forcebench.stats.estimates import TIME

Pairs = Sequence[tuple[Measurement, ...]]
FIRST_PACE = replace(CAREFUL, rounds=3)
RENEWAL = 0.2
RUNS = 3  # Of each simulation that is timed, and as many again each time it is sharpened.
MOST_REPETITIONS = 80


class Experiment(Protocol):
    recordings: list[Recording]
    runs: list[Json]

    def start(self) -> None: ...

    def found(self) -> dict[Any, Measurement]: ...

    def sharpen(self, pairs: Pairs, until: float) -> bool:
        """Times those of the pairs that it found. False if there is none."""


def _own_labels(found: Mapping[Any, Measurement], pairs: Pairs) -> list[list[Any]]:
    labels = {row: label for label, row in found.items()}
    return [
        [labels[row] for row in pair]
        for pair in pairs
        if all(row in labels for row in pair)
        and min(len(row.samples_ns) for row in pair) < MOST_REPETITIONS
    ]


class Kernels:
    """One race, on one system or several."""

    def __init__(
        self,
        session: Session,
        timing: Timing,
        parts: Sequence[tuple[suite.Catalogue, Mapping[Any, Name]]],
    ) -> None:
        self.runs: list[Json] = []
        self.recordings = [
            Recording(where, list(dict.fromkeys(names.values())), timing) for where, names in parts
        ]
        self._race = Race(session, self.recordings, RENEWAL, race_of=lambda _: "paper")
        self._contenders: dict[Hashable, Contender] = {
            label: self._race.find(recording, name)
            for recording, (_, names) in zip(self.recordings, parts, strict=True)
            for label, name in names.items()
        }

    def start(self) -> None:
        with self._race.running():
            self._race.run_all(lambda own: (own.name.potential, own.name.precision), FIRST_PACE)

    def found(self) -> dict[Any, Measurement]:
        rows = {id(recording): recording.result().by_name for recording in self.recordings}
        return {
            label: row
            for label, own in self._contenders.items()
            if (row := rows[id(own.recording)].get(own.name))
        }

    def sharpen(self, pairs: Pairs, until: float) -> bool:
        labels = _own_labels(self.found(), pairs)
        groups = [[self._contenders[label] for label in pair] for pair in labels]
        # As many heats again as the least timed has had, so that there are few looks.
        heats = min((own.repetitions for group in groups for own in group), default=0)
        last = self._race.heats + heats
        if len({own for group in groups for own in group}) < 2 * len(groups):
            groups = grouped(dict.fromkeys(own for group in groups for own in group), lambda _: 0)
        with self._race.running():
            self._race.run_on(lambda: (groups if self._race.heats < last else [], CAREFUL), until)
        return self._race.heats > last - heats


class WholeRuns:
    """The step loop of forcebench-md. Each heat runs every variant once, in a random order."""

    def __init__(
        self, run_md: Callable[..., Json | None], variants: Mapping[str, Sequence[str]]
    ) -> None:
        self.recordings: list[Recording] = []
        self.runs: list[Json] = []
        self._run_md, self._variants = run_md, variants
        self._race = secrets.token_hex(4)
        self._by_heat: dict[str, dict[int, Json]] = {label: {} for label in variants}
        self._heats = 0

    def _run_heats(self, labels: list[str]) -> None:
        for _ in range(RUNS):
            for label in labels if self._heats == 0 else random.sample(labels, len(labels)):
                if run := self._run_md(*self._variants[label]):
                    self._by_heat[label][self._heats] = run
                    self.runs.append(run)
            self._heats += 1

    def start(self) -> None:
        self._run_heats(list(self._variants))

    def _step_loop(self, runs: dict[int, Json]) -> Measurement:
        times = tuple(run["seconds"]["total"] * 1e9 for run in runs.values())
        name = Name.parse(next(iter(runs.values()))["kernel"])
        return Measurement(name, times, series={TIME: times}, race=self._race, heats=tuple(runs))

    def found(self) -> dict[Any, Measurement]:
        return {label: self._step_loop(runs) for label, runs in self._by_heat.items() if runs}

    def sharpen(self, pairs: Pairs, until: float) -> bool:
        # All of them, since times from different heats would differ by the machine's drift.
        if is_open := bool(_own_labels(self.found(), pairs)):
            self.start()
        return is_open
