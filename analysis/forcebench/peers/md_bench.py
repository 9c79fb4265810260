"""MD-Bench's standard run, which lj-fcc reproduces. A binary has one precision and one ISA."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from forcebench.basics import tools
from forcebench.basics.errors import InputError
from forcebench.peers import versions
from forcebench.peers.contest import FAILURES, Contest, Run, Runner, found
from forcebench.peers.ours import Ours

STEPS = 200
TRIAL_CELLS = 8
# Its cluster kernels take an unrefined reciprocal.
TOLERANCES = {"temperature": 5e-3}


def _size(cells: int | None) -> list[str]:
    return [word for axis in "xyz" for word in (f"-n{axis}", str(cells))] if cells else []


def _build_of(program: str, folder: Path) -> tuple[str, str | None]:
    """Its precision, and its ISA if that is one of ours."""
    text = tools.output([program, "-n", "1", *_size(TRIAL_CELLS)], folder=folder)
    precision = "f32" if found(r"FP precision: +(\w+)", text, program) == "single" else "f64"
    simd = found(r"SIMD/Architecture: +(\w+)", text, program).lower()
    return precision, next(
        (isa for isa in ("avx512", "avx2", "avx", "neon", "sve") if isa in simd), None
    )


def _runner(program: str, version: str, half: int, ours: Ours) -> Runner:
    steps = ours.steps or STEPS
    options = ["-half", str(half), "-n", str(steps)]

    def run(cells: int | None = ours.cells) -> Run:
        text = tools.output([program, *options, *_size(cells)], folder=ours.folder)
        return Run(
            {
                "total": float(found(r"Performance: +(\S+)s total", text, program)),
                "search": float(found(r"^ +Neighbor +(\d\S*)", text, program)),
            },
            {"temperature": float(found(rf"^ +{steps} +(\S+) +\S+$", text, program))},
        )

    return Runner(f"{Path(program).name} -half {half}", run, version, lambda: run(TRIAL_CELLS))


def contests(programs: Sequence[str], ours: Ours, version: str | None = None) -> Iterator[Contest]:
    builds: dict[tuple[str, str | None], list[Runner]] = {}
    failures = []
    for program in programs:
        try:
            named = versions.of("MD-Bench", program, version)
            runners = [_runner(program, named, half, ours) for half in (1, 0)]
            builds.setdefault(_build_of(program, ours.folder), []).extend(runners)
        except FAILURES as error:
            failures.append(str(error))
    for (precision, isa), theirs in builds.items():
        own = ours.whole_run(ours.case("lj-fcc"), precision, ours.steps or STEPS, isa)
        yield Contest(f"lj-fcc, whole run, {precision}", "total", theirs, own, TOLERANCES)
        yield Contest(f"lj-fcc, search, {precision}", "search", theirs, own, TOLERANCES)
    # Raised last, so that the builds which work keep their contests.
    if failures:
        raise InputError("\n".join(failures))
