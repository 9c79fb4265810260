"""One piece of work, timed in turns in a peer and in forcebench."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from forcebench.basics.errors import InputError
from forcebench.model import averages
from forcebench.stats.estimates import Ratio, ratio_of_turns


@dataclass(frozen=True)
class Run:
    seconds: Mapping[str, float]  # By part of the work.
    physics: Mapping[str, float]


@dataclass(eq=False)
class Runner:
    """One configuration of one program. Contests may share it."""

    label: str
    run: Callable[[], Run]
    version: str = ""
    runs: list[Run] = field(default_factory=list)

    def times(self, part: str) -> list[float]:
        return [run.seconds[part] for run in self.runs]


@dataclass(frozen=True)
class Contest:
    work: str
    part: str
    theirs: Sequence[Runner]
    ours: Runner
    tolerances: Mapping[str, float]  # Relative, for the physics that both report.


@dataclass(frozen=True)
class Verdict:
    contest: Contest
    best: Runner | None  # The fastest of theirs that agrees.
    ratio: Ratio | None
    disagreements: list[str]


def take_turns(contests: Sequence[Contest], rounds: int, announce: Callable[[str], None]) -> None:
    runners = list(dict.fromkeys(r for c in contests for r in (*c.theirs, c.ours)))
    for turn in range(rounds):
        # Back and forth, so that a drifting machine favours neither side.
        for runner in runners[:: -1 if turn % 2 else 1]:
            announce(f"round {turn + 1} of {rounds}: {runner.label}")
            runner.runs.append(runner.run())


def _disagreement(contest: Contest, peer: Runner) -> str | None:
    for ours, theirs in zip(contest.ours.runs, peer.runs, strict=True):
        for name, tolerance in contest.tolerances.items():
            mine, other = ours.physics[name], theirs.physics[name]
            if not math.isclose(mine, other, rel_tol=tolerance):
                return f"{peer.label} has the {name} {other:.7g}, and forcebench {mine:.7g}"
        if min(ours.seconds[contest.part], theirs.seconds[contest.part]) <= 0:
            return f"{peer.label}: the work is too short to time"
    return None


def judge(contest: Contest) -> Verdict:
    faults = {peer: _disagreement(contest, peer) for peer in contest.theirs}
    best = min(
        (peer for peer, fault in faults.items() if fault is None),
        key=lambda peer: averages.typical(peer.times(contest.part)),
        default=None,
    )
    ratio = (
        ratio_of_turns(best.times(contest.part), contest.ours.times(contest.part)) if best else None
    )
    return Verdict(contest, best, ratio, [fault for fault in faults.values() if fault])


def found(pattern: str, text: str, program: str) -> str:
    """The group of the pattern's last match in what a peer printed."""
    if matches := re.findall(pattern, text, re.MULTILINE):
        return str(matches[-1])
    ending = "\n".join(text.strip().splitlines()[-8:])
    raise InputError(f"{program} printed nothing like {pattern!r}; it ended with:\n{ending}")
