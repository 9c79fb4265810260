"""The table, chart and page of a record of contests."""

from collections.abc import Sequence

from forcebench.basics.text import factor, figure
from forcebench.model import averages
from forcebench.model.names import Name
from forcebench.model.results import Json
from forcebench.report.document import Document, Section
from forcebench.report.page import facts, machine_line
from forcebench.report.plots import BarPlot, Bars, Plot, colour
from forcebench.report.tables import Column, Table, Value
from forcebench.stats.estimates import Ratio, ratio_of_turns

TITLE = "forcebench beside its peers"


def _typical_ms(side: Json) -> float:
    return 1e3 * averages.typical(side["seconds"])


def speed_of(contest: Json) -> Ratio | None:
    """From the times, since a stored speed may be another average than the one that is printed."""
    best, ours = _best(contest), contest["ours"]["seconds"]
    if not best or min(best["seconds"] + ours) <= 0:
        return None
    return ratio_of_turns(best["seconds"], ours)


def _best(contest: Json) -> Json | None:
    """Builds in different folders can share a label."""
    named = [peer for peer in contest["theirs"] if peer["label"] == contest.get("best")]
    return min(named, key=_typical_ms, default=None)


def table(record: Json, title: str = TITLE) -> Table:
    rows: list[list[Value]] = []
    for contest in record["contests"]:
        best, speed = _best(contest), speed_of(contest)
        rows.append(
            [
                contest["work"],
                best["label"] if best else "none agrees",
                _typical_ms(best) if best else None,
                _typical_ms(contest["ours"]),
                speed.value if speed else None,
                speed.interval if speed else None,
                contest["ours"]["label"],
            ]
        )
    columns = [
        Column("work"),
        Column("peer"),
        Column("its ms", figure),
        Column("our ms", figure),
        Column("speed", factor),
        Column("95% interval"),
        Column("kernel", code=True),
    ]
    rounds = len(record["contests"][0]["ours"]["seconds"])
    note = (
        f"Rounds on one CPU: {rounds}. "
        "Times are their trimmed geometric means, and speed is the peer's over ours."
    )
    return Table(title, columns, rows, note)


def disagreements(record: Json) -> list[str]:
    return list(
        dict.fromkeys(f for contest in record["contests"] for f in contest["disagreements"])
    )


def _charts(record: Json, title: str) -> list[BarPlot]:
    timed = [
        (c, best, speed)
        for c in record["contests"]
        if (best := _best(c)) and (speed := speed_of(c))
    ]
    bars = Bars(
        "",
        [speed.value for _, _, speed in timed],
        [str(speed) for _, _, speed in timed],
        [colour(Name.parse(contest["ours"]["label"]).isa) for contest, _, _ in timed],
    )
    names = [f"{contest['work']}: {best['label'].split(' -')[0]}" for contest, best, _ in timed]
    label = "times as fast as the peer's best configuration (95% interval)"
    return [BarPlot(title, label, names, [bars])] if timed else []


def _section(title: str, record: Json) -> Section:
    versions = {p["version"] for c in record["contests"] for p in c["theirs"] if "version" in p}
    own = [(f"--{option}", str(value)) for option, value in record["settings"].items()]
    if versions:
        own.append(("Peers", ", ".join(sorted(versions))))
    items: list[Table | Plot] = [*_charts(record, title), table(record, title)]
    return Section(title, items, facts=[*own, *facts(record["context"])])


def page(records: Sequence[tuple[str, Json]]) -> Document:
    return Document(
        TITLE,
        list(dict.fromkeys(machine_line(record["context"]) for _, record in records)),
        [_section(title, record) for title, record in records],
        warnings=[f"Left out: {fault}" for _, record in records for fault in disagreements(record)],
    )
