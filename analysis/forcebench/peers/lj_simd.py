"""Watanabe and Nakagawa's lj_simd, whose system lj-dense follows with a jitter of its own."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from forcebench.basics import tools
from forcebench.peers import versions
from forcebench.peers.contest import Contest, Run, Runner, found
from forcebench.peers.ours import Ours

EVALUATIONS = 100  # It prints their time, and not their number.
WORK = "lj-dense, forces, f64"
SYSTEM = ("--case", "lj-dense")


def _runner(program: str, version: str | None, folder: Path) -> Runner:
    def run() -> Run:
        text = tools.output([program], folder=folder, with_messages=True)
        return Run(
            {"force": float(found(r"(\d+) \[ms\]", text, program)) / 1e3 / EVALUATIONS},
            {"listed pairs": float(found(r"Number of pairs: (\d+)", text, program))},
        )

    return Runner(
        f"lj_simd {Path(program).name}", run, versions.of("lj_simd", program, version), trial=run
    )


def contests(programs: Sequence[str], ours: Ours, version: str | None = None) -> Iterator[Contest]:
    timed = ours.forces(SYSTEM, "f64")
    # It prints no energy, so the most that can be compared is the length of the lists.
    listed = ours.pairs_within(SYSTEM, "3.3")
    own = Runner(timed.label, lambda: Run(timed.run().seconds, {"listed pairs": listed}))
    theirs = [_runner(program, version, ours.folder) for program in programs]
    yield Contest(WORK, "force", theirs, own, {"listed pairs": 2e-3})
