"""Heat after heat, for as long as a goal has open questions."""

import secrets
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from forcebench.basics.errors import InputError
from forcebench.engine import drift, processes
from forcebench.engine.contender import Contender, Groups
from forcebench.engine.heat import CAREFUL, Heat, Pace
from forcebench.engine.pool import GiveUp, Pool
from forcebench.engine.server import serves
from forcebench.engine.session import Recording, Session
from forcebench.model.names import Name, Work
from forcebench.model.results import NANOSECONDS

# The part of the first loading that a new layout in the same process costs, until it is known.
LAYOUT_OVER_LOADING = 0.25


def same_system(name: Name) -> str:
    """The usual race: all that a report may set side by side."""
    if name.work is Work.DIAGNOSTIC or name.family == "cuda":
        return name.family
    return f"{name.potential} on {name.case}"


def grouped(contenders: Iterable[Contender], key: Callable[[Contender], Hashable]) -> Groups:
    groups: dict[tuple[str, Hashable], list[Contender]] = defaultdict(list)
    for contender in contenders:
        groups[contender.race, key(contender)].append(contender)
    return list(groups.values())


class Race:
    """Times the recordings' benchmarks, and keeps their rows up to date."""

    def __init__(
        self,
        session: Session,
        recordings: Sequence[Recording],
        renewal: float = 0.5,
        race_of: Callable[[Name], str] = same_system,
        give_up: GiveUp | None = None,
    ) -> None:
        """`renewal` is the seconds for new processes and layouts, for each second of turns."""
        self.session, self.recordings, self._renewal = session, recordings, renewal
        self._tell_caller = give_up
        self._give_up = self._withdraw if give_up else None
        earlier = [row for own in recordings for row in own.output.rows if "race" in row]
        # Rows of other runs are no neighbours in time, unless this run resumes them.
        token = earlier[0]["race"].partition(" ")[0] if earlier else secrets.token_hex(4)
        self.heats = max((row["heat"] + 1 for row in earlier), default=0)
        self.contenders = [
            Contender(recording, name, f"{token} {race_of(name)}")
            for recording in recordings
            for name in recording.names
        ]
        self._by_name = {(id(own.recording), own.name.text): own for own in self.contenders}
        for recording in recordings:
            self._take_over(recording)
        self._in_processes = self._races_without_turns()
        self._pool = Pool(session, self.contenders, self._give_up)
        self._credit = 0.0  # Seconds for renewals.
        self._loading = self._layout = 0.0  # Seconds for each contender.

    def _take_over(self, recording: Recording) -> None:
        for row in recording.output.rows:
            if contender := self._by_name.get((id(recording), row["run_name"])):
                contender.rows.append(row)
                contender.failure = row.get("error_message", contender.failure)

    def _withdraw(self, recording: Recording, error: InputError) -> None:
        for contender in self.contenders:
            if contender.recording is recording:
                contender.failure = str(error)
        recording.names = []
        assert self._tell_caller
        self._tell_caller(recording, error)

    def _races_without_turns(self) -> set[str]:
        """If one of its binaries takes no turns, none of a race does, so all are measured alike."""
        answers = {program: serves(program) for program in {c.program for c in self.contenders}}
        return {own.race for own in self.contenders if not answers[own.program]}

    @property
    def takes_turns(self) -> bool:
        return not self._in_processes

    def find(self, recording: Recording, name: Name) -> Contender:
        return self._by_name[id(recording), name.text]

    def lacking(self) -> list[Contender]:
        """Those that do not yet have their recording's number of repetitions."""
        return [
            own
            for own in self.contenders
            if own.failure is None and own.repetitions < own.recording.timing.repetitions
        ]

    def cost(self, groups: Groups, pace: Pace = CAREFUL) -> float:
        """About how many seconds the turns of a heat would take."""
        return self._heat(groups, pace).cost()

    def _heat(self, groups: Groups, pace: Pace) -> Heat:
        min_time = self.recordings[0].timing.min_time
        return Heat(self.heats, groups, pace, min_time)

    @contextmanager
    def running(self) -> Iterator[None]:
        """However it ends, no process is left and the recordings have what was measured."""
        try:
            yield
        except BaseException:
            self._pool.kill()
            raise
        finally:
            self._publish()
            self._pool.close()

    def admit(self, extras: Collection[Name], affordable: Callable[[Contender], bool]) -> None:
        """Loads all but those extras for which time or memory is short, and strikes these off."""
        start = time.monotonic()
        extras = set(extras)
        turning = [own for own in self.contenders if own.race not in self._in_processes]
        self._pool.load(turning, lambda own: own.name not in extras or affordable(own))
        self._loading = (time.monotonic() - start) / max(len(turning), 1)
        for own in self.contenders[:]:
            waits = affordable(own) if own.race in self._in_processes else self._pool.has(own)
            if own.name in extras and own.failure is None and not waits:
                self.contenders.remove(own)
                own.recording.names.remove(own.name)

    def _renew(self, members: Sequence[Contender]) -> None:
        """New processes if there is time for them, or else a new layout, or else neither."""
        start = time.monotonic()
        layout = self._layout or LAYOUT_OVER_LOADING * self._loading
        # A process loads its system however few of its contenders are left.
        restart = self._loading * (2 * len(members) + len(self.contenders)) / 3
        if self._credit >= restart:
            self._pool.close()
            self._pool.load(members)
        else:
            for contender in members:
                contender.recording.shares_processes |= self._pool.has(contender)
            if self._credit >= layout * len(members):
                self._pool.lay_out_anew(members)
                self._layout = (time.monotonic() - start) / len(members)
        self._credit -= time.monotonic() - start

    def _run_turns(self, heat: Heat) -> None:
        start = time.monotonic()
        if any(own.samples and self._pool.has(own) for own in heat.members):
            self._renew(heat.members)
        elif not all(map(self._pool.has, heat.members)):
            self._pool.keep_only(heat.members)
        together = self._pool.load(heat.members)
        self._loading = self._loading or (time.monotonic() - start) / len(heat.members)
        start = time.monotonic()
        try:
            if together:
                heat.run_together(self._pool)
            else:
                heat.run_block_by_block(self._pool)
        finally:
            self.session.advance(heat.settle())
        self._credit += self._renewal * (time.monotonic() - start)

    def run_heat(self, groups: Groups, pace: Pace = CAREFUL) -> None:
        """Adds one repetition for each member of the groups."""
        groups = [alive for group in groups if (alive := [c for c in group if c.failure is None])]
        if turning := [group for group in groups if group[0].race not in self._in_processes]:
            self._run_turns(self._heat(turning, pace))
        apart = {own: None for group in groups for own in group if own.race in self._in_processes}
        processes.run_heat(self.session, list(apart), self.heats, self._give_up)
        self.heats += 1
        self._publish()

    def run_all(self, key: Callable[[Contender], Hashable], pace: Pace = CAREFUL) -> None:
        """Heats until none is lacking, with the contenders of one key next to each other."""
        while lacking := self.lacking():
            needs = (own.recording.timing.repetitions - own.repetitions for own in lacking)
            self.session.expect(sum(needs))
            self.run_heat(grouped(lacking, key), pace)

    def run_on(self, next_heat: Callable[[], tuple[Groups, Pace]], until: float) -> None:
        """More heats, while there is one and it would end by this second of the session."""
        while True:
            groups, pace = next_heat()
            groups = self._whole_if_apart(groups)
            if not groups or self.session.elapsed + self.cost(groups, pace) > until:
                return
            self.run_heat(groups, pace)

    def _whole_if_apart(self, groups: Groups) -> Groups:
        """Times from processes are not steadied, so rivals must all have the same heats."""
        apart = self._in_processes & {group[0].race for group in groups}
        whole = grouped((own for own in self.contenders if own.race in apart), lambda _: None)
        return [group for group in groups if group[0].race not in apart] + whole

    def _publish(self) -> None:
        drifts = {
            members[0].race: _drifts(members) for members in grouped(self.contenders, lambda _: 0)
        }
        for recording in filter(lambda own: own.names, self.recordings):
            recording.output.rows = [
                row
                for own in self.contenders
                if own.recording is recording
                for row in own.all_rows(drifts[own.race])
            ]


def _drifts(members: Sequence[Contender]) -> dict[int, float]:
    """How much slower than is typical the core was in each heat of one race."""
    alive = [own for own in members if own.failure is None]
    times = [(own, sample.heat, sample.seconds) for own in alive for sample in own.samples]
    if not times:
        return {}
    earlier = [
        (own, row["heat"], row["real_time"] * NANOSECONDS[row["time_unit"]] / 1e9)
        for own in alive
        for row in own.rows
        if "drift" in row
    ]
    drifts = drift.separate(times + earlier, robust=False)[1]
    # A resumed run keeps the speed at which its earlier rows stand.
    typical = statistics.median(drifts[heat] for _, heat, _ in earlier) if earlier else 1
    return {heat: value / typical for heat, value in drifts.items()}
