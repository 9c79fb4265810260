"""Reading TOML files."""

from pathlib import Path
from typing import Any

import tomli

from forcebench.basics import files
from forcebench.basics.errors import InputError


def load(path: Path) -> dict[str, Any]:
    try:
        return tomli.loads(files.read_text(path))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from error
