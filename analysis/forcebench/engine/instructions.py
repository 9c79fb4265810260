"""Counting the instructions of one evaluation with Valgrind's Callgrind."""

import re
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.engine.session import Recording, Session, batches
from forcebench.running.binaries import Program, Timing
from forcebench.running.suite import Catalogue
from forcebench.stats.estimates import INSTRUCTIONS

# So short that Google Benchmark runs each timed loop once, for one iteration.
ONCE = Timing(1, 1e-9)
# The library calls these just before and just after the timed loop.
START, FINISH = "benchmark::State::StartKeepRunning()", "benchmark::State::FinishKeepRunning()"


def launcher() -> tuple[str, ...]:
    if not (valgrind := shutil.which("valgrind")):
        raise InputError("counting instructions needs Valgrind: sudo apt-get install valgrind")
    return (valgrind, "--quiet")


def runnable(where: Catalogue) -> Catalogue:
    """Valgrind's CPU lacks some ISAs, such as AVX-512."""
    tool = (*launcher(), "--tool=none")
    listed = {n for program in set(where.values()) for n in replace(program, launcher=tool).names()}
    return {name: program for name, program in where.items() if name in listed}


def _counts(folder: Path) -> list[int]:
    parts = sorted(folder.glob("part.*"), key=lambda path: int(path.suffix[1:]))
    totals = (re.search(rb"^totals: (\d+)", part.read_bytes(), re.MULTILINE) for part in parts)
    return [int(total[1]) for total in totals if total]


def _under_callgrind(program: Program, folder: Path) -> Program:
    options = (
        "--tool=callgrind",
        f"--callgrind-out-file={str(folder).replace('%', '%%')}/part",
        f"--zero-before={START}",
        f"--dump-before={FINISH}",
    )
    return replace(program, launcher=(*launcher(), *options))


def count(session: Session, recording: Recording) -> None:
    """Adds a row with an `instructions` counter for each benchmark. Its times mean nothing."""
    for batch in batches(recording.names, recording.where):
        with tempfile.TemporaryDirectory() as folder:
            program = _under_callgrind(recording.where[batch[0]], Path(folder))
            own = Recording(dict.fromkeys(batch, program), batch, ONCE)
            session.measure(own, batch)
            counts = _counts(Path(folder))
        timed = [row for row in own.output.rows if not row.get("error_occurred")]
        if len(counts) != len(timed) or any(row["iterations"] != 1 for row in timed):
            raise InputError(
                f"Callgrind saw {len(counts)} timed loops in {program.path}, not {len(timed)}"
            )
        for row, total in zip(timed, counts, strict=True):
            row[INSTRUCTIONS] = total
        recording.output.rows += own.output.rows
        recording.output.context = (
            recording.output.context | own.output.context | {"instruction_source": "valgrind"}
        )
        recording.warnings = ["This ran under Valgrind: only its instruction counts mean anything."]
