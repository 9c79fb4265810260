"""Finding and running the benchmark binaries."""

import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from forcebench.errors import InputError
from forcebench.files import checkout
from forcebench.names import Name
from forcebench.results import Json, without_non_finite
from forcebench.text import printable

FAMILIES = ("verlet", "cluster", "tersoff", "eam", "search")
# std::regex, which reads the filter, has a limit on its size and recurses deeply.
NAMES_PER_PROCESS = 200
# Google Benchmark asks for a unit on the minimum time from version 1.8 on, but only a bare number
# is understood by every version. Failed checks are reported from their rows.
CHATTER = re.compile("benchmark_min_time should have a suffix|: failed check: ")


def find(name: str) -> Path | None:
    folder = os.environ.get("FORCEBENCH_BIN_DIR")
    if not folder and (root := checkout()):
        folder = str(root / "build" / "benchmarks")
    found = shutil.which(f"forcebench-{name}", path=folder or None)
    return Path(found).absolute() if found else None


def missing(what: str) -> InputError:
    return InputError(
        f"cannot find {what}: build with `./run build`, or name the binaries' folder in "
        "FORCEBENCH_BIN_DIR"
    )


def ending(status: int) -> str:
    if status < 0:
        return f"was killed ({signal.strsignal(-status)})"
    return f"exited with status {status}"


class RefusedError(InputError):
    """A binary turned down its options or its input, and said why."""


@dataclass(frozen=True)
class Timing:
    repetitions: int
    min_time: float


@dataclass
class Output:
    context: Json = field(default_factory=dict)
    rows: list[Json] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Program:
    """A benchmark binary with the options that choose its system."""

    path: Path
    system: tuple[str, ...] = ()

    def _ask(self, *arguments: str) -> bytes:
        done = subprocess.run([self.path, *arguments], capture_output=True)
        if done.returncode:
            raise self._refusal(done.returncode, _messages(done.stderr))
        return done.stdout

    def _refusal(self, status: int, messages: list[str]) -> InputError:
        if status == 2 and messages:
            return RefusedError("\n".join(m.removeprefix(f"{self.path.name}: ") for m in messages))
        return InputError("\n".join([f"{self.path} {ending(status)}", *messages]))

    def describe(self) -> Json:
        description: Json = json.loads(os.fsdecode(self._ask("--describe")))
        return description

    def names(self) -> list[Name]:
        listing = self._ask(*self.system, "--benchmark_list_tests=true", "--benchmark_filter=.")
        return [Name.parse(os.fsdecode(line)) for line in listing.splitlines() if line]

    def measure(
        self, names: Sequence[Name], timing: Timing, on_finished: Callable[[str], None]
    ) -> Iterator[Output]:
        """Checks and times the benchmarks. Every one of them gets a row, if only an error."""
        for start in range(0, len(names), NAMES_PER_PROCESS):
            batch = [name.text for name in names[start : start + NAMES_PER_PROCESS]]
            yield self._measure(batch, timing, on_finished)

    def _measure(
        self, names: list[str], timing: Timing, on_finished: Callable[[str], None]
    ) -> Output:
        command = [
            str(self.path),
            *self.system,
            f"--benchmark_filter=^({'|'.join(map(_literal, names))})$",
            f"--benchmark_repetitions={timing.repetitions}",
            f"--benchmark_min_time={timing.min_time}",
            "--benchmark_format=json",
        ]
        output = Output()
        pending = dict.fromkeys(names)
        with tempfile.TemporaryFile() as errors:
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as process:
                assert process.stdout
                try:
                    for item in _objects(map(os.fsdecode, process.stdout)):
                        if "run_name" not in item:
                            output.context = item
                            continue
                        output.rows.append(without_non_finite(item))
                        if item["run_name"] in pending:
                            del pending[item["run_name"]]
                            on_finished(item["run_name"])
                except BaseException:
                    process.kill()
                    raise
            errors.seek(0)
            output.messages = _messages(errors.read())

        status = process.returncode
        if status == -signal.SIGINT:
            raise KeyboardInterrupt
        explained = pending or any(row.get("error_occurred") for row in output.rows)
        if status == 2 or (status and not explained):
            raise self._refusal(status, output.messages)
        cause = f"{self.path.name} {ending(status)} before this benchmark had a result"
        output.rows += [_error_row(name, cause) for name in pending]
        return output


def programs(system: Sequence[str] = ()) -> list[Program]:
    found = [Program(path, tuple(system)) for family in FAMILIES if (path := find(family))]
    if not found:
        raise missing("any benchmark binary")
    return found


def _literal(text: str) -> str:
    """Escapes for a POSIX extended regular expression, which rejects re.escape()'s output."""
    return re.sub(r"[.\[\\()*+?{|^$]", r"\\\g<0>", text)


def _messages(stderr: bytes) -> list[str]:
    lines = map(os.fsdecode, stderr.splitlines())
    return [printable(line) for line in lines if line and not CHATTER.search(line)]


def _objects(lines: Iterator[str]) -> Iterator[Any]:
    """The context and then each row of Google Benchmark's JSON, as soon as it is complete.

    This gives progress, and keeps the finished rows of a binary that crashes.
    """
    decoder = json.JSONDecoder(strict=False)
    text = ""
    in_document = False
    for line in lines:
        text += line
        if not in_document and (opening := text.find('"context"')) >= 0:
            in_document, text = True, text[opening:]
        while in_document and "}" in line and (start := text.find("{")) >= 0:
            try:
                item, end = decoder.raw_decode(text, start)
            except json.JSONDecodeError:
                break
            text = text[end:]
            yield item


def _error_row(name: str, message: str) -> Json:
    return {
        "name": name,
        "run_name": name,
        "run_type": "iteration",
        "error_occurred": True,
        "error_message": message,
    }
