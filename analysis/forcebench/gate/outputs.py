"""A comparison as terminal text, as Markdown for a pull request, and as JSON for trackers."""

from collections.abc import Iterator, Sequence

from rich.console import Console

from forcebench.basics.text import change, count, figure, printable
from forcebench.gate.comparison import Change, Comparison, Verdict
from forcebench.model.results import Json, Result
from forcebench.report import terminal
from forcebench.report.tables import Column, Table, as_markdown, markdown_code, markdown_text
from forcebench.stats import estimates
from forcebench.stats.estimates import CPU_TIME, METRIC_NAMES, TIME

# GitHub takes 65,536 characters in a comment.
MOST_MARKDOWN_ROWS = 60

Group = tuple[str, list[tuple[str, str]]]  # A heading, and names with their causes.


def _amount(value: float, metric: str) -> str:
    if metric in (TIME, CPU_TIME):
        return f"{figure(value / 1e6, 4)} ms"
    return count(value)


def table(title: str, changes: Sequence[Change], metric: str) -> Table:
    columns = [
        Column("Benchmark", code=True),
        Column("Base", str),
        Column("New", str),
        Column("Ratio", "{:.3f}".format),
        Column("From", "{:.3f}".format),
        Column("To", lambda high: f"{high:.3f}" if high < 1000 else ">1000"),
        Column("N", count),
        Column("Verdict"),
    ]
    rows = [
        (
            c.new.name.text,
            _amount(c.base.typical(metric), metric),
            _amount(c.new.typical(metric), metric),
            c.cost.value,
            c.cost.low,
            c.cost.high,
            min(len(c.base.samples_ns), len(c.new.samples_ns)),
            c.verdict.value,
        )
        for c in changes
    ]
    return Table(title, columns, rows)


def summary(comparison: Comparison) -> str:
    counts = comparison.counts
    parts = [
        (len(comparison.failed), "failed"),
        *((counts[verdict], verdict.value) for verdict in Verdict),
        (len(comparison.vanished), "vanished"),
        (len(comparison.skipped), "not comparable"),
        (len(comparison.added), "new"),
    ]
    if comparison.alarming:
        outcome = "Regression"
    elif not comparison.judged:
        outcome = "Nothing could be judged"
    else:
        outcome = "No regression shown, with doubts" if comparison.doubtful else "No regression"
    details = ", ".join(f"{label}: {number}" for number, label in parts if number)
    return f"{outcome} ({details})" if details else outcome


def _groups(comparison: Comparison) -> list[Group]:
    every: list[Group] = [
        ("Failed", [(name.text, cause) for name, cause in comparison.failed]),
        ("Vanished", [(name.text, "") for name in comparison.vanished]),
        ("Not comparable", [(name.text, cause) for name, cause in comparison.skipped]),
        ("New", [(name.text, "") for name in comparison.added]),
    ]
    return [group for group in every if group[1]]


def _remarks(comparison: Comparison) -> Iterator[str]:
    if comparison.other_machine:
        yield f"These are different machines: {'; '.join(comparison.other_machine)}."
    yield from comparison.notes
    if comparison.counts[Verdict.TOO_FEW]:
        yield f"A verdict needs {estimates.LEAST_SAMPLES} repetitions on each side."
    if comparison.counts[Verdict.UNCLEAR]:
        yield "An unclear row may hide a regression; more repetitions narrow its interval."


def _legend(comparison: Comparison) -> str:
    rules = comparison.rules
    return (
        f"Ratio: new over base, in {METRIC_NAMES[rules.metric]}. The intervals hold together with "
        f"{100 * (1 - rules.alpha):g}% confidence. Threshold: {change(1 + rules.threshold)}."
    )


def print_comparison(console: Console, comparison: Comparison) -> None:
    if comparison.changes:
        terminal.print_table(
            console, table("New against base", comparison.changes, comparison.rules.metric)
        )
        console.print(_legend(comparison), style="dim")
    for heading, entries in _groups(comparison):
        console.print(f"\n{heading}:", style="bold")
        for name, cause in entries:
            console.print(printable(f"  {name}: {cause}" if cause else f"  {name}"))
    console.print()
    for remark in _remarks(comparison):
        console.print(f"Note: {printable(remark)}", style="yellow")
    console.print(summary(comparison), style="bold red" if comparison.alarming else "bold")


def _rest(total: int) -> list[str]:
    more = total - MOST_MARKDOWN_ROWS
    return [f"And {more} more, which the command's output names."] if more > 0 else []


def markdown(comparison: Comparison) -> str:
    blocks = [f"### forcebench: {summary(comparison)}"]
    blocks += [f"> {markdown_text(remark)}" for remark in _remarks(comparison)]
    for verdict in Verdict:
        if own := [c for c in comparison.changes if c.verdict is verdict]:
            shown = table("", own[:MOST_MARKDOWN_ROWS], comparison.rules.metric)
            rows = [as_markdown(shown).rstrip(), *_rest(len(own))]
            if verdict is not Verdict.REGRESSION:
                rows = [
                    f"<details><summary>{verdict.value}: {len(own)}</summary>",
                    *rows,
                    "</details>",
                ]
            blocks += rows
    for heading, entries in _groups(comparison):
        lines = [
            f"- {markdown_code(name)} {markdown_text(cause)}".rstrip()
            for name, cause in entries[:MOST_MARKDOWN_ROWS]
        ]
        blocks += [f"**{heading}**", "\n".join(lines), *_rest(len(entries))]
    return "\n\n".join([*blocks, _legend(comparison)]) + "\n"


def _figures(result: Result, metric: str) -> Iterator[tuple[str, float, float, float]]:
    """The median, least and most of each benchmark."""
    for row in result.measurements:
        if estimates.has(row, metric):
            values = row.series[metric]
            yield row.name.text, row.counter(metric) or 0, min(values), max(values)


def for_github_action(result: Result, metric: str) -> list[Json]:
    """For github-action-benchmark's tool `customSmallerIsBetter`."""
    unit = "ns" if metric in (TIME, CPU_TIME) else METRIC_NAMES[metric]
    return [
        {"name": name, "unit": unit, "value": median, "range": f"± {(most - least) / 2:.0f}"}
        for name, median, least, most in _figures(result, metric)
    ]


def for_bencher(result: Result, metric: str) -> Json:
    """Bencher Metric Format, whose measure `latency` is in ns."""
    measure = "latency" if metric in (TIME, CPU_TIME) else METRIC_NAMES[metric]
    return {
        name: {measure: {"value": median, "lower_value": least, "upper_value": most}}
        for name, median, least, most in _figures(result, metric)
    }
