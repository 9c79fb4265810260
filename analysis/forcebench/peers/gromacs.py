"""`gmx nonbonded-benchmark`: forces alone, with no buffer, on 1,000 SPC/E molecules."""

import math
import time
from collections.abc import Iterator
from pathlib import Path

from forcebench.basics import tools
from forcebench.peers.contest import Contest, Run, Runner, found, unreadable
from forcebench.peers.gromacs_build import Build
from forcebench.peers.ours import Ours

# By default it takes the lowest priority, and any other process would flatter us.
BENCHMARK = ("-quiet", "nonbonded-benchmark", "-nice", "0")
ITERATIONS = 300
COULOMB = {"rf": "reaction-field", "ewald": "ewald"}
LAYOUTS = {"4xM": "4xm", "2xMM": "2xmm"}
TABLE = r"^(Coulomb +LJ .*\n.*\n(?:Ewald|RF) .*)$"


def _columns(text: str, names: tuple[str, ...], program: str) -> list[float]:
    """Of the table's first row. The last heading is split in parts by the line below it."""
    (*headings, split), parts, row = map(str.split, found(TABLE, text, program).splitlines())
    headings += [f"{part} {split}" for part in parts]
    try:
        cells = dict(zip(headings, row, strict=True))
        return [float(cells[name]) for name in names]
    except (KeyError, ValueError):
        raise unreadable(f"no table with {' and '.join(names)}", text, program) from None


def _runner(program: str, version: str, options: list[str], folder: Path) -> Runner:
    def figures(names: tuple[str, ...], *more: str) -> tuple[list[float], float]:
        start = time.perf_counter()
        text = tools.output([program, *BENCHMARK, *options, *more], folder=folder)
        return _columns(text, names, program), time.perf_counter() - start

    def run(iterations: int = ITERATIONS) -> Run:
        (microseconds,), long = figures(("usec/it.",), "-time", "-iter", str(iterations))
        (megacycles, useful), short = figures(("Mcycles/it.", "useful pairs/cycle"), "-iter", "1")
        # Where it cannot calibrate its cycle counter, its times are infinite.
        seconds = (
            microseconds / 1e6 if math.isfinite(microseconds) else (long - short) / (iterations - 1)
        )
        return Run({"force": seconds}, {"pair count": 1e6 * megacycles * useful})

    return Runner(f"GROMACS {' '.join(options[2:])}", run, version, trial=lambda: run(2))


def contests(program: str, ours: Ours) -> Iterator[Contest]:
    build = Build.of(program, ours.folder)
    table = tools.output([program, *BENCHMARK, "-iter", "1"], folder=ours.folder)
    layouts = [option for name, option in LAYOUTS.items() if f" {name} " in table] or ["4xm"]
    for coulomb, name in COULOMB.items():
        theirs = [
            _runner(program, build.version, ["-coulomb", name, "-simd", layout, half], ours.folder)
            for layout in layouts
            for half in ("-halflj", "-nohalflj")
        ]
        system = ("--case", "water", "--coulomb", coulomb, "--skin", "0")
        own = ours.forces(system, build.precision, build.isa)
        work = f"water, {coulomb} forces, {build.precision}"
        # It prints no energy, and its count of pairs has only three digits.
        yield Contest(work, "force", theirs, own, {"pair count": 2e-2})
