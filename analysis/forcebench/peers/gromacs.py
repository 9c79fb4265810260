"""`gmx nonbonded-benchmark`: forces alone, with no buffer, on 1,000 SPC/E molecules."""

import math
import time
from collections.abc import Iterator
from pathlib import Path

from forcebench.basics import tools
from forcebench.peers.contest import Contest, Run, Runner, found
from forcebench.peers.ours import Ours

# By default it takes the lowest priority, and any other process would flatter us.
BENCHMARK = ("-quiet", "nonbonded-benchmark", "-nice", "0")
ITERATIONS = 300
COULOMB = {"rf": "reaction-field", "ewald": "ewald"}
ISAS = {
    "SSE2": "sse2",
    "SSE4.1": "sse4",
    "AVX_256": "avx",
    "AVX2_256": "avx2",
    "AVX2_128": "avx2",
    "AVX_512": "avx512",
    "ARM_NEON_ASIMD": "neon",
    "ARM_SVE": "sve",
}
LAYOUTS = {"4xM": "4xm", "2xMM": "2xmm"}
ROW = r"^(?:Ewald|RF) +(?:all|half) +geom\. +(?:4xM|2xMM) +(.*)$"


def _runner(program: str, release: str, options: list[str], folder: Path) -> Runner:
    def figures(*more: str) -> tuple[list[float], float]:
        start = time.perf_counter()
        text = tools.output([program, *BENCHMARK, *options, *more], folder=folder)
        return [
            float(word) for word in found(ROW, text, program).split()
        ], time.perf_counter() - start

    def run() -> Run:
        (_, microseconds, _, _), long = figures("-time", "-iter", str(ITERATIONS))
        (_, megacycles, _, useful_per_cycle), short = figures("-iter", "1")
        # Where it cannot calibrate its cycle counter, its times are infinite.
        seconds = (
            microseconds / 1e6 if math.isfinite(microseconds) else (long - short) / (ITERATIONS - 1)
        )
        return Run({"force": seconds}, {"pair count": 1e6 * megacycles * useful_per_cycle})

    return Runner(f"GROMACS {' '.join(options[2:])}", run, f"GROMACS {release}")


def contests(program: str, ours: Ours) -> Iterator[Contest]:
    version = tools.output([program, "--version"], folder=ours.folder)
    isa = ISAS.get(found(r"^SIMD instructions: +(\S+)", version, program), "scalar")
    release = found(r"^GROMACS version: +(\S+)", version, program)
    precision = "f64" if found(r"^Precision: +(\w+)", version, program) == "double" else "f32"
    table = tools.output([program, *BENCHMARK, "-iter", "1"], folder=ours.folder)
    layouts = [option for name, option in LAYOUTS.items() if f" {name} " in table] or ["4xm"]
    for coulomb, their_name in COULOMB.items():
        theirs = [
            _runner(program, release, ["-coulomb", their_name, "-simd", layout, half], ours.folder)
            for layout in layouts
            for half in ("-halflj", "-nohalflj")
        ]
        own = ours.forces(("--case", "water", "--coulomb", coulomb, "--skin", "0"), precision, isa)
        # It prints no energy, and its count of pairs has only three digits.
        yield Contest(
            f"water, {coulomb} forces, {precision}", "force", theirs, own, {"pair count": 2e-2}
        )
