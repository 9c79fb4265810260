"""A heat for binaries that take no turns: each repetition is a process of its own."""

import random
from collections.abc import Sequence

from forcebench.basics.errors import InputError
from forcebench.engine.contender import Contender
from forcebench.engine.pool import GiveUp
from forcebench.engine.session import Recording, Session
from forcebench.model.names import PLUGIN
from forcebench.model.results import NANOSECONDS
from forcebench.running import binaries
from forcebench.running.binaries import Timing

# Few benchmarks in a process keep the timings of two builds close together.
BATCH_OF_RIVALS = 16


def _measure(session: Session, batch: Sequence[Contender], heat: int) -> None:
    recording = batch[0].recording
    by_name = {contender.name.text: contender for contender in batch}
    names = [contender.name for contender in batch]
    own = Recording(recording.where, names, Timing(1, recording.timing.min_time), warnings=[])
    try:
        session.measure(own, names)
    finally:
        recording.output.context = own.output.context | recording.output.context
        for row in own.output.rows:
            contender = by_name[row["run_name"]]
            if row.get("error_occurred"):
                contender.failure = row["error_message"]
                continue
            contender.rows.append(row | {"race": contender.race, "heat": heat})
            seconds = row["real_time"] * NANOSECONDS[row["time_unit"]] / 1e9
            recording.timed_seconds += seconds * row.get("iterations", 1)


def run_heat(
    session: Session, contenders: Sequence[Contender], heat: int, give_up: GiveUp | None
) -> None:
    rivals = len({id(contender.recording) for contender in contenders}) > 1
    size = BATCH_OF_RIVALS if rivals else binaries.NAMES_PER_PROCESS
    places: dict[str, dict[str, int]] = {}
    jobs: dict[tuple[str, int], dict[int, list[Contender]]] = {}
    for contender in contenders:
        # A plug-in runs in the binary of a family, but never in its process.
        family = (
            contender.name.text if contender.name.family == PLUGIN else contender.program.family
        )
        known = places.setdefault(family, {})
        place = known.setdefault(contender.name.text, len(known))
        sides = jobs.setdefault((family, place // size), {})
        sides.setdefault(id(contender.recording), []).append(contender)
    for sides in random.sample(list(jobs.values()), len(jobs)):
        for batch in random.sample(list(sides.values()), len(sides)):
            try:
                if any(contender.failure is None for contender in batch):
                    _measure(session, batch, heat)
            except InputError as error:
                if give_up is None:
                    raise
                give_up(batch[0].recording, error)
