"""MD-Bench's standard run, which lj-fcc reproduces. A binary has one precision and one ISA."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from forcebench.basics import tools
from forcebench.peers.contest import Contest, Run, Runner, found
from forcebench.peers.ours import Ours

STEPS = 200
# Its cluster kernels take an unrefined reciprocal.
TOLERANCES = {"temperature": 5e-3}


def _build_of(program: str, folder: Path) -> tuple[str, str | None]:
    """Its precision, and its ISA if that is one of ours."""
    text = tools.output([program, "-n", "1", "-nx", "8", "-ny", "8", "-nz", "8"], folder=folder)
    precision = "f32" if found(r"FP precision: +(\w+)", text, program) == "single" else "f64"
    simd = found(r"SIMD/Architecture: +(\w+)", text, program).lower()
    return precision, next(
        (isa for isa in ("avx512", "avx2", "avx", "neon", "sve") if isa in simd), None
    )


def _runner(program: str, half: int, ours: Ours) -> Runner:
    steps = ours.steps or STEPS
    options = ["-half", str(half), "-n", str(steps)]
    if ours.cells:
        options += [word for axis in "xyz" for word in (f"-n{axis}", str(ours.cells))]

    def run() -> Run:
        text = tools.output([program, *options], folder=ours.folder)
        return Run(
            {
                "total": float(found(r"Performance: +(\S+)s total", text, program)),
                "search": float(found(r"^ +Neighbor +(\d\S*)", text, program)),
            },
            {"temperature": float(found(rf"^ +{steps} +(\S+) +\S+$", text, program))},
        )

    return Runner(f"{Path(program).name} -half {half}", run)


def contests(programs: Sequence[str], ours: Ours) -> Iterator[Contest]:
    builds: dict[tuple[str, str | None], list[Runner]] = {}
    for program in programs:
        runners = [_runner(program, half, ours) for half in (1, 0)]
        builds.setdefault(_build_of(program, ours.folder), []).extend(runners)
    for (precision, isa), theirs in builds.items():
        own = ours.whole_run(ours.case("lj-fcc"), precision, ours.steps or STEPS, isa)
        yield Contest(f"lj-fcc, whole run, {precision}", "total", theirs, own, TOLERANCES)
        yield Contest(f"lj-fcc, search, {precision}", "search", theirs, own, TOLERANCES)
