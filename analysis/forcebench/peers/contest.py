"""One piece of work, timed in turns in a peer and in forcebench."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from forcebench.basics.errors import InputError
from forcebench.stats.estimates import Ratio, ratio_of_turns

# A program that fails, cannot be started, or prints a word where a number belongs.
FAILURES = (InputError, OSError, ValueError)


@dataclass(frozen=True)
class Run:
    seconds: Mapping[str, float]  # By part of the work.
    physics: Mapping[str, float]
    drift: float | None = None  # Of the conserved energy, per atom and unit of time.


@dataclass(eq=False)
class Runner:
    """One configuration of one program. Contests may share it."""

    label: str
    run: Callable[[], Run]
    version: str = ""
    trial: Callable[[], object] = lambda: None  # A short run that fails as a long one would.
    runs: list[Run] = field(default_factory=list)
    failure: str = ""  # Why it takes no more turns.

    @property
    def title(self) -> str:
        return f"{self.label} [{self.version}]" if self.version else self.label

    def times(self, part: str) -> list[float]:
        return [run.seconds[part] for run in self.runs]


@dataclass(frozen=True)
class Contest:
    work: str
    part: str
    theirs: Sequence[Runner]
    ours: Runner
    tolerances: Mapping[str, float]  # Relative, for the physics that both report.
    remark: str = ""  # What a reader of the ratio should know.


@dataclass(frozen=True)
class Verdict:
    contest: Contest
    best: Runner | None  # The fastest of theirs that agrees.
    ratio: Ratio | None
    disagreements: list[str]


def runners_of(contests: Sequence[Contest]) -> list[Runner]:
    return list(dict.fromkeys(r for c in contests for r in (*c.theirs, c.ours)))


def _is_needed(runner: Runner, contests: Sequence[Contest]) -> bool:
    alive = [c for c in contests if not c.ours.failure and not all(r.failure for r in c.theirs)]
    return not runner.failure and runner in runners_of(alive)


@contextmanager
def _retiring_on_failure(runner: Runner, announce: Callable[[str], None]) -> Iterator[None]:
    try:
        yield
    except FAILURES as error:
        runner.failure = f"{runner.title}: {error}"
        announce(f"no more turns for {runner.failure}")


def try_each(contests: Sequence[Contest], announce: Callable[[str], None]) -> None:
    for peer in dict.fromkeys(peer for contest in contests for peer in contest.theirs):
        announce(f"trying {peer.title}")
        with _retiring_on_failure(peer, announce):
            peer.trial()


def take_turns(
    contests: Sequence[Contest],
    rounds: int,
    announce: Callable[[str], None],
    after_each: Callable[[], None] = lambda: None,
) -> None:
    for turn in range(rounds):
        # Back and forth, so that a drifting machine favours neither side.
        for runner in runners_of(contests)[:: -1 if turn % 2 else 1]:
            if _is_needed(runner, contests):
                announce(f"round {turn + 1} of {rounds}: {runner.label}")
                with _retiring_on_failure(runner, announce):
                    runner.runs.append(runner.run())
                after_each()


def in_shared_rounds(
    theirs: Sequence[float], ours: Sequence[float]
) -> tuple[Sequence[float], Sequence[float]]:
    """One side has more if the other failed, or the command was interrupted."""
    return theirs[: len(ours)], ours[: len(theirs)]


def _disagreement(contest: Contest, peer: Runner) -> str | None:
    for ours, theirs in zip(contest.ours.runs, peer.runs, strict=False):
        for name, tolerance in contest.tolerances.items():
            mine, other = ours.physics[name], theirs.physics[name]
            if not math.isclose(mine, other, rel_tol=tolerance):
                return f"{peer.title} has the {name} {other:.7g}, and forcebench {mine:.7g}"
        if min(ours.seconds[contest.part], theirs.seconds[contest.part]) <= 0:
            return f"{peer.title}: the work is too short to time"
    return None


def judge(contest: Contest) -> Verdict:
    ours = contest.ours.times(contest.part)
    faults = {peer: _disagreement(contest, peer) for peer in contest.theirs if peer.runs and ours}
    ratios = {
        peer: ratio_of_turns(*in_shared_rounds(peer.times(contest.part), ours))
        for peer, fault in faults.items()
        if fault is None
    }
    best = min(ratios, key=lambda peer: ratios[peer].value, default=None)
    disagreements = [fault for fault in faults.values() if fault]
    return Verdict(contest, best, ratios[best] if best else None, disagreements)


def unreadable(lack: str, text: str, program: str) -> InputError:
    ending = "\n".join(text.strip().splitlines()[-8:])
    return InputError(f"{program} printed {lack}; it ended with:\n{ending}")


def found(pattern: str, text: str, program: str) -> str:
    """The group of the pattern's last match in what a peer printed."""
    if matches := re.findall(pattern, text, re.MULTILINE):
        return str(matches[-1])
    raise unreadable(f"nothing like {pattern!r}", text, program)
