"""Plots of gather cost, of stubs against real cases, and of the roofline."""

import re
from collections.abc import Iterator

from forcebench.model.names import PRECISIONS
from forcebench.model.results import Json, Measurement, Result
from forcebench.report import diagnosis, plots
from forcebench.report.plots import PALETTE, BarPlot, Bars, Line, LinePlot

MOST_STUBS = 16
LEVELS = {1: "L1", 2: "L2", 3: "L3", 4: "memory"}


def _widest(result: Result, rows: list[Measurement]) -> list[Measurement]:
    isa = max((row.name.isa for row in rows), key=result.vocabulary.isa_rank, default="")
    return [row for row in rows if row.name.isa == isa]


def cache_marks(context: Json) -> dict[str, float]:
    """In KiB."""
    sizes = re.findall(r"[1-9]\d{0,11}", str(context.get("cache_sizes", "")))
    return {f"L{level}": float(size) for level, size in enumerate(sizes, 1)}


def _way(label: str) -> str:
    return re.sub("/stride:.*|, trace.*", "", label)


def _style(label: str) -> str:
    return "D" if ", trace" in label else "o-" if label.endswith("stride:1") else "o--"


def gathers(result: Result) -> Iterator[LinePlot]:
    """A plot for each kind of gather on the widest ISA, with a line for each way to do it."""
    groups: dict[str, dict[str, list[tuple[float, float]]]] = {}
    for row in _widest(result, diagnosis.of_family(result, "gather")):
        size, cost = row.counter("working_set_bytes"), row.counter("cycles_per_element")
        if not size or not cost or min(size, cost) < 0:
            continue
        name = row.name
        shape = "1d" if name.potential == "1d" else "3d"
        shape += f" {name.values['layout']}" if "layout" in name.values else ""
        title = f"{name.values.get('op', 'gather')} {shape}, {name.isa}, {name.precision}"
        label = "/".join(
            a for a in name.axes if not a.startswith(("op:", "layout:", "level:", "size:"))
        )
        label += f", trace of {name.case}" if name.case else ""
        groups.setdefault(title, {}).setdefault(label, []).append((size / 1024, cost))
    for title, lines in groups.items():
        # A trace has the colour of the strided gathers that load in the same way.
        ways = list(dict.fromkeys(map(_way, lines)))
        yield LinePlot(
            f"Cost against working set: {title}",
            f"Working set, KiB ({title})",
            "Cycles per element",
            [
                Line(
                    label,
                    sorted(points),
                    _style(label),
                    colour=PALETTE[ways.index(_way(label)) % len(PALETTE)],
                )
                for label, points in lines.items()
            ],
            log_x=True,
            marks=cache_marks(result.context),
        )


def stubs(result: Result) -> Iterator[BarPlot]:
    splits = sorted(diagnosis.splits(result), key=lambda split: split[0].time_ns)[:MOST_STUBS]
    if splits:
        yield BarPlot(
            "Real cases, split by their stubs",
            "Cycles per computed pair",
            [row.name.subject for row, _ in splits],
            [
                Bars(part, [parts[n] for _, parts in splits])
                for n, part in enumerate(diagnosis.SPLIT.values())
            ],
            stacked=True,
        )


def _roofs(rows: list[Measurement], low: float, high: float) -> Iterator[Line]:
    peak = max(row.counter("peak_gflops") or 0 for row in rows)
    bandwidths: dict[str, float] = {}
    for row in rows:
        level = LEVELS.get(round(row.counter("roofline_level") or 0), "data")
        bandwidth = row.counter("roofline_gigabytes_per_second") or 0
        bandwidths[level] = max(bandwidths.get(level, 0), bandwidth)
    # Far enough to the left to show where each roof bends.
    low = min([low, *(peak / own / 2 for own in bandwidths.values() if peak > 0 and own > 0)])
    for index, (level, bandwidth) in enumerate(sorted(bandwidths.items())):
        if peak > 0 and bandwidth > 0:
            corners = sorted({low, min(max(peak / bandwidth, low), high), high})
            points = [(x, min(peak, bandwidth * x)) for x in corners]
            label = f"{level}: {bandwidth:.0f} GB/s, peak {peak:.0f}"
            yield Line(label, points, ("-", "--", ":", "-.")[index % 4], colour=plots.GREY)


def rooflines(result: Result) -> Iterator[LinePlot]:
    """The peak depends on the ISA and the precision, so each plot has one of each."""
    placed = diagnosis.on_roofline(result)
    for precision in PRECISIONS:
        rows = _widest(result, [row for row in placed if row.name.precision == precision])
        groups: dict[str, list[tuple[float, float]]] = {}
        for row in rows:
            point = (row.counter("arithmetic_intensity") or 0, row.counter("gflops") or 0)
            groups.setdefault(f"{row.name.family} {row.name.potential}", []).append(point)
        if groups:
            intensities = [x for points in groups.values() for x, _ in points]
            title = f"{rows[0].name.isa}, {precision}"
            yield LinePlot(
                f"Roofline: {title}",
                f"Flops per byte ({title})",
                "GFLOP/s",
                [
                    *(Line(label, points, "o") for label, points in groups.items()),
                    *_roofs(rows, min(intensities) / 3, max(intensities) * 3),
                ],
                log_x=True,
                log_y=True,
            )
