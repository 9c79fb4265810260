"""LAMMPS, started from the very positions and velocities that forcebench starts from."""

import os
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from forcebench.basics import tools
from forcebench.basics.errors import InputError
from forcebench.peers.contest import Contest, Run, Runner, found
from forcebench.peers.ours import DUMP_HEADER_LINES, Ours
from forcebench.report.terminal import plain_console
from forcebench.running import account

USUAL_POTENTIALS = "/usr/share/lammps/potentials"
# Rounding and, in lj-fcc, the pairs that each side's lists miss.
TOLERANCES = {"temperature": 1e-3, "energy": 1e-4}
REMARK = "LAMMPS computes in double precision; its INTEL package is not timed."
ON_DEMAND = "neigh_modify every 1 delay 0 check yes"


@dataclass(frozen=True)
class Case:
    name: str
    units: str
    potential_file: str | None
    steps: int
    precisions: tuple[str, ...]
    style: str
    commands: str


# A user's atoms, in reduced units.
LIQUID_OPTIONS = (
    "--units",
    "lj",
    "--shift",
    "no",
    "--potential",
    "lj",
    "--epsilon",
    "1",
    "--sigma",
    "1",
    "--mass",
    "1",
    "--cutoff",
    "2.5",
)
ONE_LJ_TYPE = "mass 1 1\npair_coeff 1 1 1 1"
LIQUID = Case(
    "liquid", "lj", None, 200, ("f64", "f32"), "lj/cut/opt 2.5", f"{ONE_LJ_TYPE}\n{ON_DEMAND}"
)

CASES = (
    Case(
        "lj-fcc",
        "lj",
        None,
        200,
        ("f64", "f32"),
        "lj/cut/opt 2.5",
        f"{ONE_LJ_TYPE}\nneigh_modify every 20 delay 0 check no",
    ),
    Case(
        "si",
        "metal",
        "Si.tersoff",
        100,
        ("f64", "mixed"),
        "tersoff",
        f"mass 1 28.085\npair_coeff * * Si.tersoff Si\n{ON_DEMAND}",
    ),
    Case(
        "si-sw",
        "metal",
        "Si.sw",
        100,
        ("f64", "mixed"),
        "sw",
        f"mass 1 28.085\npair_coeff * * Si.sw Si\n{ON_DEMAND}",
    ),
    Case(
        "cu",
        "metal",
        "Cu_u3.eam",
        100,
        ("f64", "mixed"),
        "eam/opt",
        f"pair_coeff 1 1 Cu_u3.eam\n{ON_DEMAND}",
    ),
)


def _copy_potential(name: str, folder: Path) -> Path:
    source = Path(os.environ.get("LAMMPS_POTENTIALS", USUAL_POTENTIALS), name)
    if not source.is_file():
        raise InputError(f"cannot find {source}: name LAMMPS' potentials in LAMMPS_POTENTIALS")
    return Path(shutil.copy(source, folder))


def _require_simple(dump: Path, source: str) -> None:
    with dump.open() as lines:
        header = [next(lines) for _ in range(DUMP_HEADER_LINES)]
        if "ITEM: BOX BOUNDS pp pp pp\n" not in header:
            raise InputError(f"{source}: the run beside LAMMPS needs a periodic, rectangular box")
        if any(line.split()[1] != "1" for line in lines):
            raise InputError(f"{source}: the run beside LAMMPS needs atoms of type 1 alone")


def _runner(program: str, case: Case, steps: int, folder: Path) -> Runner:
    def run(length: int = steps) -> Run:
        command = [program, "-in", f"{case.name}.in", "-log", "none", "-var", "steps", str(length)]
        text = tools.output(command, folder=folder)
        runner.version = found(r"^(LAMMPS \(.*\))", text, program)
        return Run(
            {"total": float(found(r"^Loop time of (\S+) on 1 procs", text, program))},
            {key: float(found(rf"^final .*?{key} (\S+)", text, program)) for key in TOLERANCES},
        )

    runner = Runner(f"LAMMPS {case.style.split()[0]}", run, trial=lambda: run(0))
    return runner


def _contests(
    programs: Sequence[str], title: str, case: Case, system: Sequence[str], ours: Ours
) -> Iterator[Contest]:
    dump = ours.folder / f"{case.name}.dump"
    start = ours.md(*system, "--steps", "0", "--no-check", "--write-final", str(dump))
    _require_simple(dump, title)
    steps = ours.steps or case.steps
    (ours.folder / f"{case.name}.in").write_text(
        f"units {case.units}\nregion box block 0 1 0 1 0 1\ncreate_box 1 box\n"
        f"read_dump {dump.name} 0 x y z vx vy vz box yes add keep\n"
        f"pair_style {case.style}\n{case.commands}\nneighbor {start['skin']} bin\n"
        f"timestep {start['dt']}\nfix 1 all nve\nthermo_modify norm no\nrun ${{steps}}\n"
        'print "final temperature $(temp) energy $(pe)"\n'
    )
    theirs = [_runner(program, case, steps, ours.folder) for program in programs]
    for precision in case.precisions:
        own = ours.whole_run(system, precision, steps)
        yield Contest(f"{title}, whole run, {precision}", "total", theirs, own, TOLERANCES, REMARK)


def case_contests(programs: Sequence[str], case: Case, ours: Ours) -> Iterator[Contest]:
    system = ours.case(case.name)
    if case.potential_file:
        system += ["--potential-file", str(_copy_potential(case.potential_file, ours.folder))]
    yield from _contests(programs, case.name, case, system, ours)


def liquid_contests(programs: Sequence[str], liquid: Path, ours: Ours) -> Iterator[Contest]:
    system = ["--input", str(liquid), *LIQUID_OPTIONS]
    account.of(system).print(plain_console(stderr=True))
    yield from _contests(programs, liquid.name, LIQUID, system, ours)
