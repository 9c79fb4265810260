"""Rankings of the measurements that did the same work on the same system."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

from forcebench.model.names import PRECISIONS, Work, position
from forcebench.model.results import Json, Measurement, Result
from forcebench.stats import estimates, foresight
from forcebench.stats.estimates import Noise, Ratio


@dataclass(frozen=True)
class Standing:
    row: Measurement
    # Its time over the leader's, with the interval of this run alone, and of another run's figure.
    measured: Ratio
    relative: Ratio
    tied: bool  # It is the leader, or cannot be told from it.


@dataclass(frozen=True)
class Ranking:
    potential: str
    case: str
    precision: str
    work: Work
    rows: list[Measurement]  # Fastest first.
    noise: Noise | None = None
    drift_variance: float = 0

    @property
    def title(self) -> str:
        return f"{self.potential} on {self.case}, {self.precision}: {self.work.value}"

    @property
    def best(self) -> Measurement | None:
        """The fastest exact kernel."""
        return next((row for row in self.rows if not row.name.approximate), None)

    @property
    def leader(self) -> Measurement:
        return self.best or self.rows[0]

    @cached_property
    def standings(self) -> list[Standing]:
        """In the order of the rows."""
        leader = self.leader
        others = [row for row in self.rows if row is not leader]
        measured = {row: estimates.ratio([(row, leader)], noise=self.noise) for row in others}
        rivals = {
            row: foresight.in_another_run(measured[row], row, leader, self.drift_variance)
            for row in others
        }
        own = Ratio(1.0)
        if len(leader.samples_ns) >= estimates.LEAST_SAMPLES:
            # The leader's figure changes only if a rival overtakes it.
            lows = [r.low for row, r in rivals.items() if r.low and not row.name.approximate]
            own = Ratio(1.0, 1.0, 1 / min([1.0, *lows]))
        return [
            Standing(row, own, own, True)
            if row is leader
            else Standing(row, measured[row], rivals[row], rivals[row].includes(1))
            for row in self.rows
        ]

    def standing_of(self, row: Measurement) -> Standing:
        return next(own for own in self.standings if own.row is row)

    @property
    def ties(self) -> list[Measurement]:
        """The other exact kernels that cannot be told from the leader."""
        tied = (own.row for own in self.standings if own.tied)
        return [row for row in tied if row is not self.leader and not row.name.approximate]

    def as_json(self) -> Json:
        def entry(own: Standing) -> Json:
            ends = {"low": own.relative.low, "high": own.relative.high}
            interval = ends if own.relative.low is not None else {}
            head = {"name": own.row.name.text, "relative_time": own.relative.value}
            return head | interval | {"tied": own.tied}

        leader_first = sorted(self.standings, key=lambda own: own.row is not self.leader)
        return {"group": self.title, "rows": list(map(entry, leader_first))}

    @property
    def baseline(self) -> Measurement | None:
        return next((row for row in self.rows if row.name.is_baseline), None)

    def speed_up(self, row: Measurement) -> float | None:
        baseline = self.baseline
        return baseline.time_ns / row.time_ns if baseline else None

    def shortlist(self, leaders: int) -> list[Measurement]:
        """The leaders and ties, the best of each family and ISA, and the best approximate."""
        exact = [row for row in self.rows if not row.name.approximate]
        chosen = {(row.name.family, row.name.isa): row for row in reversed(exact)}
        approximate = [row for row in self.rows if row.name.approximate]
        wanted = {*exact[:leaders], *self.ties, *chosen.values(), *approximate[:1]}
        return [row for row in self.rows if row in wanted]


def is_ranked(row: Measurement) -> bool:
    return row.name.work is not Work.DIAGNOSTIC and row.useful_pairs != 0


def why_unranked(measurements: Iterable[Measurement]) -> list[str]:
    names = [row.name for row in measurements if row.useful_pairs == 0]
    return [
        f"{case} gets no ranking: no two of its atoms are within the cutoff, so there is no work "
        "to time. Are the cutoff and the coordinates in the same unit?"
        for case in dict.fromkeys(name.case for name in names if name.work is not Work.DIAGNOSTIC)
    ]


def rank(measurements: Iterable[Measurement]) -> list[Ranking]:
    groups: dict[tuple[str, str, str, Work], list[Measurement]] = {}
    ranked = sorted(filter(is_ranked, measurements), key=lambda row: row.time_ns)
    for row in ranked:
        name = row.name
        groups.setdefault((name.potential, name.case, name.precision, name.work), []).append(row)
    rankings = [Ranking(*key, rows) for key, rows in groups.items()]
    duels = [(row, own.leader) for own in rankings for row in own.rows if row is not own.leader]
    noise = estimates.noise_between(duels)
    drift = foresight.drift_variance(ranked)
    return sorted(
        (replace(ranking, noise=noise, drift_variance=drift) for ranking in rankings),
        key=lambda r: (
            list(Work).index(r.work),
            r.potential,
            r.case,
            position(r.precision, PRECISIONS),
        ),
    )


_RANKED: WeakKeyDictionary[Result, list[Ranking]] = WeakKeyDictionary()


def rankings_of(result: Result) -> list[Ranking]:
    """Ranked only once, since the report's time counts against the quick suite."""
    if result not in _RANKED:
        _RANKED[result] = rank(result.measurements)
    return _RANKED[result]


def headlines(rankings: Iterable[Ranking]) -> list[tuple[Ranking, Measurement]]:
    """The fastest exact force-only kernel of each potential, case and precision."""
    return [(r, r.best) for r in rankings if r.work is Work.FORCES and r.best]
