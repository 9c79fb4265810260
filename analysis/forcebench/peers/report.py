"""The table, chart and page of a record of contests."""

from collections.abc import Sequence

from forcebench.basics.text import ABSENT, count, factor, figure
from forcebench.model import averages
from forcebench.model.names import Name
from forcebench.model.results import Json
from forcebench.peers.contest import in_shared_rounds
from forcebench.report.document import Document, Section
from forcebench.report.page import facts, machine_line
from forcebench.report.plots import BarPlot, Bars, Plot, colour
from forcebench.report.tables import Column, Table, Value
from forcebench.stats.estimates import Ratio, ratio_of_turns

TITLE = "forcebench beside its peers"


def _typical_ms(seconds: Sequence[float]) -> float:
    return 1e3 * averages.typical(seconds)


def speed_of(contest: Json) -> Ratio | None:
    """From the times, since a stored speed may be another average than the one that is printed."""
    best, ours = _best(contest), contest["ours"]["seconds"]
    if not best or min(best["seconds"] + ours) <= 0:
        return None
    return ratio_of_turns(*in_shared_rounds(best["seconds"], ours))


def _best(contest: Json) -> Json | None:
    peers: list[Json] = contest["theirs"]
    if "best_index" in contest:
        return peers[int(contest["best_index"])]
    # Older files have only the label, which builds in different folders can share.
    named = [peer for peer in peers if peer["label"] == contest.get("best")]
    return min(named, key=lambda peer: _typical_ms(peer["seconds"]), default=None)


def _row(contest: Json) -> list[Value]:
    best, speed = _best(contest), speed_of(contest)
    theirs, ours = None, contest["ours"]["seconds"]
    if best:
        theirs, ours = in_shared_rounds(best["seconds"], ours)
    return [
        contest["work"],
        best["label"] if best else "none agrees",
        _typical_ms(theirs) if theirs else None,
        _typical_ms(ours),
        speed.value if speed else None,
        speed.interval if speed else None,
        best.get("version") if best else None,
        len(ours),
        contest["ours"]["label"],
    ]


def table(record: Json, title: str = TITLE) -> Table:
    columns = [
        Column("work"),
        Column("peer"),
        Column("its ms", figure),
        Column("our ms", figure),
        Column("speed", factor),
        Column("95% interval"),
        Column("its version"),
        Column("rounds", count),
        Column("kernel", code=True),
    ]
    notes = [
        "Times are trimmed geometric means of the rounds, on one CPU, "
        "and speed is the peer's over ours.",
        *dict.fromkeys(c["remark"] for c in record["contests"] if "remark" in c),
    ]
    return Table(title, columns, [_row(c) for c in record["contests"]], " ".join(notes))


def drift_tables(record: Json, title: str = TITLE) -> list[Table]:
    """One, or none if no contest has measured the drift."""
    rows: list[list[Value]] = [
        [contest["work"], best["label"], best["drift"], contest["ours"]["drift"]]
        for contest in record["contests"]
        if (best := _best(contest)) and "drift" in best and "drift" in contest["ours"]
    ]
    columns = [
        Column("work"),
        Column("peer"),
        Column("its drift", _signed),
        Column("our drift", _signed),
    ]
    note = (
        "The slope of the conserved energy, in kJ/mol/ps per atom. A short run's is mostly noise."
    )
    return [Table(f"{title}: energy drift", columns, rows, note)] if rows else []


def _signed(value: float | None) -> str:
    return ABSENT if value is None else f"{value:+.1e}"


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
    items: list[Table | Plot] = [
        *_charts(record, title),
        table(record, title),
        *drift_tables(record, title),
    ]
    return Section(title, items, facts=[*own, *facts(record["context"])])


def page(records: Sequence[tuple[str, Json]]) -> Document:
    return Document(
        TITLE,
        list(dict.fromkeys(machine_line(record["context"]) for _, record in records)),
        [_section(title, record) for title, record in records],
        warnings=[
            *(f"Left out: {fault}" for _, record in records for fault in disagreements(record)),
            *(f"Failed: {fault}" for _, record in records for fault in record.get("failures", ())),
        ],
    )
