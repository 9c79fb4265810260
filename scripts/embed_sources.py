#!/usr/bin/env python3
"""embed_sources.py HEADER DEPFILE KEY=WORD...: a step of the build of forcebench-export.

Writes a header with one JSON text: the sources that an exported kernel may need, and the words of
each key, which say how the build compiles them.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("systems/core", "kernels", "potentials")
DRIVER = "benchmarks/export/replay.cpp"


def main(header: str, depfile: str, *facts: str) -> None:
    paths = sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("[!.]*.hpp"))
    build: dict[str, list[str]] = {}
    for fact in facts:
        key, _, word = fact.partition("=")
        build.setdefault(key, []).append(word)
    content = {
        "build": build,
        "driver": (ROOT / DRIVER).read_text("utf-8"),
        "headers": {str(path.relative_to(ROOT)): path.read_text("utf-8") for path in paths},
    }
    text = f'#pragma once\n\n#define FORCEBENCH_LOOP_SOURCES R"json({json.dumps(content)})json"\n'
    if not Path(header).exists() or Path(header).read_text("ascii") != text:
        Path(header).write_text(text, "ascii")
    # A folder changes when it gains a file.
    watched = {ROOT / DRIVER, *paths, *(path.parent for path in paths), ROOT / "potentials"}
    names = (
        str(path).replace("$", "$$").replace(" ", r"\ ").replace("#", r"\#") for path in watched
    )
    Path(depfile).write_text(f"{header}: {' '.join(sorted(names))}\n", "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
