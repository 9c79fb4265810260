"""Trends over a history of results."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from forcebench.basics.text import change, count
from forcebench.gate.comparison import machine_differences
from forcebench.model.names import Name
from forcebench.model.results import Measurement, Result
from forcebench.report.document import Document, Section
from forcebench.report.plots import Line, LinePlot
from forcebench.report.tables import Column, Table, Value
from forcebench.running import machine
from forcebench.stats import estimates
from forcebench.stats.estimates import METRIC_NAMES

MOST_LINES = 7

Entry = tuple[str, Result]  # With its file's name.
Course = dict[int, Measurement]  # By the run's place in the history.


def _in_order(entries: Sequence[Entry]) -> list[Entry]:
    """By date, or as given if a file has none."""
    try:
        return sorted(
            entries, key=lambda e: datetime.fromisoformat(e[1].context["date"]).timestamp()
        )
    except (KeyError, ValueError):
        return list(entries)


def _courses(entries: list[Entry], metric: str) -> tuple[dict[Name, Course], Counter[int]]:
    """Each benchmark on the system of its last run, and how many each run had on another."""
    courses: dict[Name, Course] = {}
    for n, (_, result) in enumerate(entries):
        for row in result.measurements:
            if estimates.has(row, metric):
                courses.setdefault(row.name, {})[n] = row
    others: Counter[int] = Counter()
    for course in courses.values():
        last = course[max(course)]
        for n in [n for n, row in course.items() if row.other_work(last)]:
            others[n] += 1
            del course[n]
    return courses, others


def _section(title: str, courses: dict[Name, Course], ticks: list[str], metric: str) -> Section:
    lines, rows = [], []
    for name, found in courses.items():
        medians = {n: row.counter(metric) or 0 for n, row in found.items()}
        first, *_, last = [*medians.values()] * 2
        errors = [
            (
                100 * (medians[n] - min(row.series[metric])) / first,
                100 * (max(row.series[metric]) - medians[n]) / first,
            )
            for n, row in found.items()
        ]
        label = "/".join([*name.axes, f"isa:{name.isa}"])
        lines.append(
            Line(label, [(n, 100 * (m / first - 1)) for n, m in medians.items()], errors=errors)
        )
        row: list[Value] = [name.text, last / first, *map(medians.get, range(len(ticks)))]
        rows.append(row)
    lines.sort(key=lambda line: -max(abs(y) for _, y in line.points))
    y_label = f"Change in {METRIC_NAMES[metric]}, %"
    plot = LinePlot(title, "", y_label, lines[:MOST_LINES], x_ticks=ticks)
    columns = [Column("Benchmark", code=True), Column("Last over first", change)]
    columns += [Column(tick, count) for tick in ticks]
    note = "Medians; times are in ns. The plot has those that moved most, with their ranges."
    return Section(title, [plot, Table(title, columns, rows, note, folded=len(rows) > MOST_LINES)])


def trends(given: Sequence[Entry], metric: str) -> Document:
    entries = _in_order(given)
    ticks = [f"{n}: {r.context.get('commit', file)[:12]}" for n, (file, r) in enumerate(entries, 1)]
    courses, others = _courses(entries, metric)
    groups: dict[str, dict[Name, Course]] = {}
    for name, course in courses.items():
        parts = (f"{name.family} {name.potential}", name.case, name.precision)
        groups.setdefault(", ".join(filter(None, parts)), {})[name] = course
    keys = {"date": "Date", "commit": "Commit", "cpu": "CPU", "compiler": "Compiler"}
    runs = Table(
        "Runs",
        [Column("Run"), Column("File"), *map(Column, keys.values())],
        [
            [tick, file, *map(r.context.get, keys)]
            for tick, (file, r) in zip(ticks, entries, strict=True)
        ],
    )
    return Document(
        "forcebench history",
        [f"{len(entries)} runs, oldest first"],
        [
            *(_section(title, groups[title], ticks, metric) for title in sorted(groups)),
            Section(runs.title, [runs]),
        ],
        [(f.name.text, f"{file}: {f.message}") for file, r in entries for f in r.failures],
        [
            f"From {older} to {newer}: {difference}."
            for (older, a), (newer, b) in pairwise(entries)
            for difference in machine_differences(a, b)
            + machine.differences(a.context, b.context, ["compiler"])
        ]
        + [
            f"{entries[n][0]}: benchmarks left out, since their systems differ from the last "
            f"run's: {number}."
            for n, number in sorted(others.items())
        ],
    )
