"""Runs clang-tidy once on every C++ source of a configured build folder.

A source that is compiled once per ISA is read for the best ISA only, except the tests of the SIMD
layer, which reach each ISA's header. A source is not read again until something it depends on
has changed.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from built_isas import built_isas

ROOT = Path(__file__).resolve().parent.parent
PER_ISA = ROOT / "tests" / "kernels" / "simd"
ISA_FLAG = "-DFORCEBENCH_ISA="


@dataclass(frozen=True)
class Unit:
    source: Path
    compiler: str
    flags: tuple[str, ...]

    @property
    def sources(self) -> list[Path]:
        """The project's files in it: Meson compiles a library's sources as one generated file."""
        if "-unity" not in self.source.name:
            return [self.source]
        return [Path(name) for name in re.findall("#include<(.*)>", self.source.read_text())]

    @property
    def isa(self) -> str:
        return next((flag.removeprefix(ISA_FLAG) for flag in self.flags if ISA_FLAG in flag), "")


def parse_unit(entry: dict[str, str]) -> Unit:
    words = iter(shlex.split(entry["command"]))
    compiler = next(word for word in words if Path(word).name not in ("ccache", "sccache"))
    flags = []
    for word in words:
        if word in ("-o", "-c", "-MQ", "-MF"):
            next(words)
        elif word != "-MD":
            flags.append(word)
    return Unit(Path(entry["directory"], entry["file"]).resolve(), compiler, tuple(flags))


def select(units: list[Unit], isas: list[str]) -> list[Unit]:
    chosen: dict[Unit | Path, Unit] = {}
    for unit in sorted(units, key=lambda unit: isas.index(unit.isa) if unit.isa in isas else -1):
        chosen[unit if unit.source.is_relative_to(PER_ISA) else unit.source] = unit
    return list(chosen.values())


def generate_headers(build: Path) -> None:
    targets = json.loads((build / "meson-info" / "intro-targets.json").read_bytes())
    files = [Path(name) for target in targets for name in target["filename"]]
    generated = [str(f.relative_to(build)) for f in files if f.suffix in (".h", ".hpp", ".cpp")]
    if generated:
        subprocess.run(["ninja", "--quiet", *generated], cwd=build, check=True)


def findings(unit: Unit, build: Path, settings: bytes) -> str:
    """What clang-tidy has against the unit; empty if it is clean."""
    # Comments and macro definitions are kept: checks and NOLINT depend on them.
    preprocess = [unit.compiler, *unit.flags, "-E", "-C", "-dD", str(unit.source)]
    text = subprocess.run(preprocess, cwd=build, capture_output=True).stdout
    stamp = build / "tidy-clean" / hashlib.sha256(settings + repr(unit).encode() + text).hexdigest()
    if text and stamp.exists():
        return ""
    # The flags may be GCC's.
    lenient = ["-Wno-unknown-warning-option", "-Wno-ignored-optimization-argument"]
    command = ["clang-tidy", "--quiet", str(unit.source), "--", *unit.flags, *lenient]
    done = subprocess.run(command, cwd=build, capture_output=True, text=True, errors="replace")
    if done.returncode:
        return f"{unit.source}: clang-tidy failed\n{done.stdout}{done.stderr}"
    stamp.parent.mkdir(exist_ok=True)
    stamp.touch()
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("only", nargs="*", type=Path, help="files or folders (default: all)")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    build = options.build.resolve()
    wanted = [path.resolve() for path in options.only] or [ROOT]

    generate_headers(build)
    entries = json.loads((build / "compile_commands.json").read_bytes())
    units = [
        unit
        for unit in select([parse_unit(entry) for entry in entries], built_isas(build))
        if any(source.is_relative_to(path) for source in unit.sources for path in wanted)
    ]
    settings = b"".join(
        subprocess.check_output(["clang-tidy", flag], cwd=ROOT)
        for flag in ("--version", "--dump-config")
    )
    faulty = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for text in filter(None, pool.map(lambda unit: findings(unit, build, settings), units)):
            print(text, flush=True)
            faulty += 1
    print(f"clang-tidy: findings in {faulty} of {len(units)} translation units")
    return 1 if faulty or not units else 0


if __name__ == "__main__":
    sys.exit(main())
