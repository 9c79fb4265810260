"""A benchmark of one build in a race, and what has been measured of it."""

import math
from dataclasses import dataclass, field

from forcebench.engine.session import Recording
from forcebench.model.names import Name
from forcebench.model.results import Json
from forcebench.running.binaries import Program, error_row


@dataclass(frozen=True)
class Sample:
    """What one heat found of a contender: one repetition."""

    heat: int
    seconds: float  # Of a call, at the core's typical speed during the heat.
    cpu_share: float
    calls: int
    # Each figure's value at that time, and the power of the time with which it changes.
    figures: dict[str, tuple[float, int]]

    def row(self, name: Name, race: str, drift: float) -> Json:
        """As Google Benchmark would write it, had the core kept the whole race's typical speed."""
        milliseconds = 1e3 * self.seconds / drift
        return {
            "name": name.text,
            "per_family_instance_index": 0,
            "run_name": name.text,
            "run_type": "iteration",
            "repetitions": 1,
            "repetition_index": 0,
            "threads": 1,
            "iterations": self.calls,
            "real_time": milliseconds,
            "cpu_time": milliseconds * self.cpu_share,
            "time_unit": "ms",
            **{key: value / drift**power for key, (value, power) in self.figures.items()},
            "race": race,
            "heat": self.heat,
            "drift": drift,
        }


@dataclass(eq=False)
class Contender:
    recording: Recording
    name: Name
    # Any two contenders of one race can be compared as neighbours in time.
    race: str
    seconds: float = math.inf  # The latest estimate of one call.
    samples: list[Sample] = field(default_factory=list)
    # The rows that are final: from an earlier run, or from a process of their own.
    rows: list[Json] = field(default_factory=list)
    failure: str | None = None

    @property
    def program(self) -> Program:
        return self.recording.where[self.name]

    @property
    def repetitions(self) -> int:
        return len(self.rows) + len(self.samples)

    def all_rows(self, drifts: dict[int, float]) -> list[Json]:
        if self.failure is not None:
            return [error_row(self.name.text, self.failure)]
        return self.rows + [s.row(self.name, self.race, drifts[s.heat]) for s in self.samples]


# Those of a group take their turns next to each other.
Groups = list[list[Contender]]
