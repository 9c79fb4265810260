"""Finding and running other programs: compilers, binutils, analyzers, git."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from forcebench.basics.errors import InputError


def find(name: str) -> str | None:
    """Also beside this Python, since `./run` does not put its environment on the PATH."""
    return shutil.which(name, path=str(Path(sys.executable).parent)) or shutil.which(name)


def require(name: str, remedy: str) -> str:
    if found := find(name):
        return found
    raise InputError(f"cannot find {name}: {remedy}")


def output(
    command: Sequence[str | Path],
    environment: Mapping[str, str] | None = None,
    folder: Path | None = None,
    with_messages: bool = False,
) -> str:
    """What the command prints, in the C locale. If it fails, its messages are the error."""
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        cwd=folder,
        env={**(environment or os.environ), "LC_ALL": "C"},
    )
    if done.returncode == -signal.SIGINT:
        raise KeyboardInterrupt
    if done.returncode:
        messages = os.fsdecode(done.stderr or done.stdout).strip().splitlines()[-12:]
        raise InputError("\n".join([f"{Path(command[0]).name} failed:", *messages]))
    return os.fsdecode(done.stdout + (done.stderr if with_messages else b""))
