"""A benchmark binary that keeps its benchmarks loaded, and times them on request."""

import json
import mmap
import os
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.model.results import Json
from forcebench.running import binaries
from forcebench.running.binaries import OutOfTimeError, Program

PROTOCOL = 1
MOST_MESSAGE_BYTES = 1 << 16


class EndedError(Exception):
    """The binary died during a request."""

    def __init__(self, cause: str, crashed: bool) -> None:
        super().__init__(cause)
        self.crashed = crashed  # Otherwise it gave up on the system, as after a blow-up.


class OutOfMemoryError(InputError):
    """The binary could not allocate what a request needed."""


def serves(program: Program) -> bool:
    """False for the GPU's binary, and for those of releases that took no turns."""
    return bool(program.describe().get("serves") == PROTOCOL)


class Server:
    """Made in the main thread, since the binary ends with the thread that started it."""

    def __init__(self, program: Program, cpu: int, environment: Mapping[str, str]) -> None:
        self.program = program
        self.context: Json = {}  # From its first answer on.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._errors_read = 0
        self._process = subprocess.Popen(
            [program.path, *program.system, "--serve", str(cpu)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=environment,
            bufsize=0,
            # A job with a stopped process in it would be hung up on when its shell ends.
            start_new_session=True,
        )
        assert self._process.stdin and self._process.stdout
        self._requests, self._answers = self._process.stdin, self._process.stdout
        self._poll = select.poll()
        self._poll.register(self._answers, select.POLLIN)
        self._unread = b""

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def has_threads(self) -> bool:
        return bool(self.context.get("kernel_threads", "1") != "1")

    def resident_bytes(self) -> int:
        try:
            return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * mmap.PAGESIZE
        except OSError:
            return 0

    def greet(self, deadline: float | None) -> None:
        """Waits until the binary has pinned its threads."""
        if not self.context:
            self.context = self._answer(deadline)["context"]

    def ask(self, request: str, deadline: float | None) -> Json:
        self.greet(deadline)
        # An OpenMP library's threads spin after their work, and would slow the next turn.
        if self.has_threads:
            self._process.send_signal(signal.SIGCONT)
        try:
            self._requests.write(os.fsencode(request) + b"\n")
        except BrokenPipeError:
            raise self._ending() from None
        answer = self._answer(deadline)
        if self.has_threads:
            self._process.send_signal(signal.SIGSTOP)
        return answer

    def _answer(self, deadline: float | None) -> Json:
        while True:
            line, newline, rest = self._unread.partition(b"\n")
            if newline:
                self._unread = rest
                # A counter library may print here too.
                if line.startswith(b'{"') or line == b"{}":
                    answer: Json = json.loads(line)
                    if answer.get("out_of_memory"):
                        raise OutOfMemoryError(str(self._ending()))
                    return answer
                continue
            left = 60.0 if deadline is None else min(deadline - time.monotonic(), 60.0)
            if left <= 0:
                raise OutOfTimeError
            if self._poll.poll(1000 * left):
                if not (more := self._answers.read(1 << 16)):
                    raise self._ending()
                self._unread += more

    def _ending(self) -> BaseException:
        status = self._process.wait()
        if status in (-signal.SIGINT, -signal.SIGTERM):
            return KeyboardInterrupt()
        if self.program.option("--plugin"):
            return self._plugins_ending(status)
        if status == 2 or not self.context:
            refusal: InputError = self.program.refusal(status, self.new_messages())
            return refusal
        cause = f"{self.program.path.name} {binaries.ending(status)}"
        if status == 1 and (said := self.new_messages()):
            return EndedError(f"{cause}: {said[-1]}", crashed=False)
        return EndedError(f"{cause} before this benchmark had a result", crashed=True)

    def _plugins_ending(self, status: int) -> BaseException:
        """Only a refusal of the input is no fault of the plug-in's."""
        said = self.new_messages()
        if status == 2 and said and said[-1].startswith(f"{self.program.path.name}: "):
            return self.program.refusal(status, said)
        words = self.program.last_words(said)
        if status != 1 or not said:
            words = " | ".join(filter(None, (words, f"its process {binaries.ending(status)}")))
        return EndedError(words, crashed=True)

    def new_messages(self) -> list[str]:
        # A plug-in may print without end, and the last lines tell why a process has ended.
        end = os.fstat(self._errors.fileno()).st_size
        start = max(self._errors_read, end - MOST_MESSAGE_BYTES)
        text = os.pread(self._errors.fileno(), end - start, start)
        self._errors_read = end
        return binaries.messages_in(text)

    def kill(self) -> None:
        self._process.kill()

    def dismiss(self) -> None:
        """Lets an idle binary end by itself, which is when LIKWID writes its counts."""
        self._requests.close()
        self._process.send_signal(signal.SIGCONT)

    def close(self, patience: float = 2.0) -> None:
        self.dismiss()
        try:
            self._process.wait(patience)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._answers.close()
        self._errors.close()
