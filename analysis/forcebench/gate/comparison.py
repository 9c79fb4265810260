"""Judging a new result against a base."""

import enum
import shlex
from collections import Counter
from dataclasses import dataclass

from forcebench.basics.text import factor
from forcebench.model.names import Name
from forcebench.model.results import Measurement, Result
from forcebench.running import machine
from forcebench.running.options import stored_system
from forcebench.stats import estimates
from forcebench.stats.estimates import (
    CYCLES,
    INSTRUCTIONS,
    LEAST_SAMPLES,
    METRIC_NAMES,
    TIME,
    Ratio,
)

MACHINE_KEYS = (*machine.CPU_KEYS, "num_cpus", "host_name", "governor", "kernel_threads")


class Verdict(enum.Enum):
    REGRESSION = "regression"
    UNCLEAR = "unclear"
    TOO_FEW = "too few repetitions"
    FASTER = "faster"
    PASS = "within the threshold"


@dataclass(frozen=True)
class Rules:
    threshold: float = 0.05
    alpha: float = estimates.ALPHA
    metric: str = TIME

    def verdict(self, cost: Ratio) -> Verdict:
        limit = 1 + self.threshold
        if cost.low is None:
            return Verdict.TOO_FEW
        if cost.above(1) and cost.value > limit:
            return Verdict.REGRESSION
        if cost.below(1) and cost.value < 1 / limit:
            return Verdict.FASTER
        return Verdict.UNCLEAR if cost.high and cost.high > limit else Verdict.PASS


@dataclass(frozen=True)
class Change:
    base: Measurement
    new: Measurement
    cost: Ratio  # New over base.
    verdict: Verdict


@dataclass(frozen=True)
class Comparison:
    rules: Rules
    changes: list[Change]  # Worst first.
    failed: list[tuple[Name, str]]  # In the new result.
    vanished: list[Name]
    skipped: list[tuple[Name, str]]  # In both, but not comparable.
    added: list[Name]
    other_machine: list[str]
    notes: list[str]

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(change.verdict for change in self.changes)

    @property
    def judged(self) -> int:
        return len(self.changes) - self.counts[Verdict.TOO_FEW]

    @property
    def alarming(self) -> bool:
        return bool(self.counts[Verdict.REGRESSION] or self.failed)

    @property
    def doubtful(self) -> bool:
        open_cases = self.counts[Verdict.TOO_FEW] + self.counts[Verdict.UNCLEAR]
        return bool(open_cases or self.vanished or self.skipped or self.other_machine)


def machine_differences(first: Result, second: Result) -> list[str]:
    # Results from before there were threads do not say that they had one.
    contexts = [{"kernel_threads": "1"} | result.context for result in (first, second)]
    return machine.differences(contexts[0], contexts[1], MACHINE_KEYS)


def _obstacle(base: Measurement, new: Measurement, metric: str) -> str | None:
    if difference := base.other_work(new):
        return difference
    if not (estimates.has(base, metric) and estimates.has(new, metric)):
        return f"it has no figure for {METRIC_NAMES[metric]}"
    return None


def _notes(base: Result, new: Result, paired: bool, metric: str) -> list[str]:
    of_plugins = [
        k for k in new.context if k.endswith(("/compiler", "/flags")) and k in base.context
    ]
    keys = ("compiler", "flags", "build_type", *of_plugins)
    builds = machine.differences(base.context, new.context, keys)
    notes = [f"The builds differ: {difference}." for difference in builds]
    first, second = (
        shlex.join(stored_system(result.context.get("suite", {}).get("arguments", ())))
        for result in (base, new)
    )
    if first != second:
        notes.append(f"The systems' options differ: {first or 'none'}, then {second or 'none'}.")
    if ("system_potential" in base.context) != ("system_potential" in new.context):
        notes.append("Only one side tells what it took from --input; their physics may differ.")
    physics = ("system_parameters", "system_cutoff", "system_boundaries")
    notes += [
        f"The systems differ: {difference}."
        for difference in machine.differences(base.context, new.context, physics)
        if first == second and "system_potential" in base.context.keys() & new.context.keys()
    ]
    counted = metric == INSTRUCTIONS
    source = {INSTRUCTIONS: ["instruction_source"], CYCLES: ["cycle_source"]}.get(metric, [])
    if metric == CYCLES and "estimated" in (r.context.get("cycle_source") for r in (base, new)):
        notes.append("Estimated cycles leave out waiting and a lower clock, which time would show.")
    if left_out := new.context.get("kernels_left_out"):
        notes.append(f"The new build leaves out kernels: {left_out}.")
    notes += [
        f"The counts come from different sources: {difference}."
        for difference in machine.differences(base.context, new.context, source)
    ]
    for side, result in (("base", base), ("new", new)):
        suite = result.context.get("suite", {})
        if suite.get("unfinished"):
            notes.append(f"The {side} run was stopped with {suite['unfinished']} unfinished.")
        if suite.get("left_out"):
            notes.append(f"The {side} run left out {suite['left_out']} to keep it short.")
        if suite.get("one_process", True) and not paired and not counted:
            notes.append(
                f"The {side} run's repetitions share a process, so the intervals may be too narrow;"
                " `forcebench run --repetitions N` gives each its own."
            )
    return notes


def _without_limits(changes: list[Change]) -> tuple[list[Change], list[str]]:
    """Beside kernels, a limit that has moved tells of the machine and is no fault of the code."""
    code = [change for change in changes if change.new.name.family != "machine"]
    if not code:
        return changes, []
    return code, [
        f"The machine itself has changed: {c.new.name.text} took {factor(c.cost.value)} as long."
        for c in changes
        if c.new.name.family == "machine" and c.verdict in (Verdict.REGRESSION, Verdict.FASTER)
    ]


def _have_other_quick_suites(base: Result, new: Result) -> bool:
    """The quick suite of results without `timed_seconds` took more kernels, which still exist."""
    suites = [result.context.get("suite", {}) for result in (base, new)]
    quick = all(own.get("selection") == "quick" and "command" not in own for own in suites)
    return quick and ["timed_seconds" in own for own in suites] == [False, True]


def compare(base: Result, new: Result, rules: Rules) -> Comparison:
    before, after = base.by_name, new.by_name
    failed_before = {failure.name for failure in base.failures}
    failed_now = {failure.name for failure in new.failures}
    skipped = [(name, "it failed in the base") for name in after if name in failed_before]
    pairs = []
    for name in filter(after.__contains__, before):
        if obstacle := _obstacle(before[name], after[name], rules.metric):
            skipped.append((name, obstacle))
        else:
            pairs.append((after[name], before[name]))

    turns = base.context.get("interleaving")
    paired = turns is not None and turns == new.context.get("interleaving")
    # Bonferroni's correction, for the benchmarks and for each chance that the run had to stop.
    alpha = rules.alpha / max(len(pairs), 1) / (turns["looks"] if turns and paired else 1)
    metric = rules.metric
    # Builds in turns race until they are decided, and need not borrow from other benchmarks.
    rows = [] if paired else [row for pair in pairs for row in pair]
    noise = estimates.typical_noise(rows, metric)
    changes = []
    for pair in pairs:
        cost = estimates.ratio([pair], metric, alpha, noise)
        if metric == INSTRUCTIONS and min(len(row.samples_ns) for row in pair) < LEAST_SAMPLES:
            cost = Ratio(cost.value, cost.value, cost.value)  # A count needs no repeating.
        changes.append(Change(pair[1], pair[0], cost, rules.verdict(cost)))
    changes.sort(key=lambda change: (list(Verdict).index(change.verdict), -change.cost.value))
    changes, moved = _without_limits(changes)

    gone = [
        n
        for n in (*before, *(f.name for f in base.failures))
        if n not in after and n not in failed_now
    ]
    notes = _notes(base, new, paired, metric) + moved
    if gone and _have_other_quick_suites(base, new):
        notes.append(f"The base's quick suite had {len(gone)} benchmarks that the new one's lacks.")
        gone = []
    return Comparison(
        rules,
        changes,
        [(failure.name, failure.message) for failure in new.failures],
        gone,
        skipped,
        [name for name in after if name not in before and name not in failed_before],
        machine_differences(base, new),
        notes,
    )
