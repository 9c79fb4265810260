"""Which of several builds or machines is fastest, in each work and overall."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from forcebench.basics.text import count, figure, fine_factor
from forcebench.model.names import Work
from forcebench.model.results import Measurement, Result
from forcebench.report.tables import Column, Table, Value
from forcebench.stats import estimates
from forcebench.stats.estimates import Noise, Ratio
from forcebench.stats.ranking import headlines, is_ranked, rankings_of

BEST_OF_EACH, EVERY_KERNEL = "the fastest kernel of each work", "every force kernel in common"


@dataclass(frozen=True)
class Place:
    label: str
    rows: list[Measurement]
    ns_per_pair: float  # The geometric mean over the rows.
    relative: Ratio  # That over the fastest result's.
    is_first: bool


def _per_pair(rows: Sequence[Measurement]) -> float:
    return statistics.geometric_mean(row.ns_per_pair or row.time_ns for row in rows)


def _places(rows: Mapping[str, list[Measurement]], noise: Noise | None) -> list[Place]:
    """Fastest first. Each result's rows are for the same works, in the same order."""
    first, *others = sorted(rows, key=lambda label: _per_pair(rows[label]))
    best = _per_pair(rows[first])
    places = [Place(first, rows[first], best, Ratio(1.0), True)]
    for label in others:
        own = _per_pair(rows[label])
        times = estimates.ratio(list(zip(rows[label], rows[first], strict=True)), noise=noise)
        places.append(Place(label, rows[label], own, times.times(own / best / times.value), False))
    return places


def _noise(results: Mapping[str, Result]) -> Noise | None:
    return estimates.typical_noise(row for own in results.values() for row in own.measurements)


def _leaders(results: Mapping[str, Result]) -> dict[str, dict[str, Measurement]]:
    """By work, and then by result."""
    found: dict[str, dict[str, Measurement]] = {}
    for label, result in results.items():
        for ranking, best in headlines(rankings_of(result)):
            work = f"{ranking.potential} on {ranking.case}, {ranking.precision}"
            found.setdefault(work, {})[label] = best
    return dict(sorted(found.items()))


def by_work(results: Mapping[str, Result]) -> dict[str, list[Place]]:
    noise = _noise(results)
    return {
        work: _places({label: [row] for label, row in own.items()}, noise)
        for work, own in _leaders(results).items()
    }


def overall(results: Mapping[str, Result]) -> dict[str, list[Place]]:
    """Over what all results have, so that none gains by what it lacks."""
    leaders = list(_leaders(results).values())
    labels = [label for label in results if any(label in own for own in leaders)]
    kernels: dict[str, dict[str, Measurement]] = {}
    for label in labels:
        for row in filter(is_ranked, results[label].measurements):
            if row.name.work is Work.FORCES and not row.name.approximate:
                kernels.setdefault(row.name.text, {})[label] = row
    found = {}
    for title, sets in ((BEST_OF_EACH, leaders), (EVERY_KERNEL, list(kernels.values()))):
        if len(labels) > 1 and (common := [own for own in sets if len(own) == len(labels)]):
            rows = {label: [own[label] for own in common] for label in labels}
            found[title] = _places(rows, _noise(results))
    return found


def _verdict_of(place: Place, places: Sequence[Place]) -> str:
    rivals = [own.relative for own in ([place] if not place.is_first else places[1:])]
    if not rivals:
        return ""
    if any(own.low is None for own in rivals):
        return "too few repetitions"
    if all(own.above(1) for own in rivals):
        return "fastest" if place.is_first else "slower"
    return "tied"


def _cells(place: Place, places: Sequence[Place]) -> list[Value]:
    own = place.relative
    return [
        place.label,
        place.ns_per_pair,
        own.value,
        own.low,
        own.high,
        _verdict_of(place, places),
    ]


def tables(results: Mapping[str, Result]) -> tuple[Table, Table]:
    """For each work, and overall."""
    columns = [Column("Result"), Column("ns/pair", lambda value: figure(value, 4))]
    columns += [Column(heading, fine_factor) for heading in ("Over fastest", "From", "To")]
    columns.append(Column("Verdict"))
    note = "Over fastest: the time over that of the fastest result, with its 95% interval."
    return (
        Table(
            "Fastest exact force kernels",
            [Column("Work"), *columns, Column("Kernel", code=True)],
            [
                [work, *_cells(place, places), place.rows[0].name]
                for work, places in by_work(results).items()
                for place in places
            ],
            note,
        ),
        Table(
            "Overall",
            [Column("Geometric mean of"), Column("N", count), *columns],
            [
                [title, len(place.rows), *_cells(place, places)]
                for title, places in overall(results).items()
                for place in places
            ],
        ),
    )


def verdict(results: Mapping[str, Result]) -> str:
    """One sentence, by each result's fastest kernels; empty if there is nothing to compare."""
    places = overall(results).get(BEST_OF_EACH)
    if not places:
        return ""
    first, second, *_ = places
    if second.relative.low is None:
        return "There are too few repetitions to say which is fastest."
    if tied := [own.label for own in places[1:] if not own.relative.above(1)]:
        return f"No winner overall: {first.label} cannot be told from {' or '.join(tied)}."
    own = second.relative
    return (
        f"Fastest overall: {first.label}. The next, {second.label}, takes {fine_factor(own.value)} "
        f"its time ({fine_factor(own.low)} to {fine_factor(own.high)})."
    )
