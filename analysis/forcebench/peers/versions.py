"""What to call a build of a peer that prints no version."""

import hashlib
from contextlib import suppress
from pathlib import Path

from forcebench.basics import tools
from forcebench.basics.errors import InputError


def of(project: str, program: str, given: str | None = None) -> str:
    """As given, else the commit of the project's clone that holds the program, else its digest."""
    if given:
        return f"{project} {given}"
    path = Path(program).resolve()
    git = ["git", "-C", str(path.parent)]
    with suppress(InputError, OSError):
        root = Path(tools.output([*git, "rev-parse", "--show-toplevel"]).strip())
        # A program may lie in any repository, such as this one.
        if project.lower() in root.name.lower():
            return f"{project} {tools.output([*git, 'describe', '--always', '--dirty']).strip()}"
    return f"{project} sha256:{hashlib.sha256(path.read_bytes()).hexdigest()[:8]}"
