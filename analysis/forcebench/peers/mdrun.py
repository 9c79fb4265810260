"""Whole runs in `gmx mdrun`, from the very atoms that forcebench starts from."""

import math
import statistics
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from forcebench.basics import tools
from forcebench.model.results import Json
from forcebench.peers import mdrun_input, mdrun_log
from forcebench.peers.contest import Contest, Run, Runner
from forcebench.peers.gromacs_build import Build
from forcebench.peers.ours import Ours

BOLTZMANN = 0.0083144626  # kJ/mol/K
THERMO_EVERY = 100  # As in forcebench-md.
LJ_STEPS, LJ_REBUILD, WATER_STEPS = 200, 20, 400
# forcebench-md leaves step 0 out of its time, and -resetstep does so here.
MDRUN = ("-quiet", "-nobackup", "mdrun", "-nice", "0", "-nt", "1", "-pin", "off", "-nb", "cpu")
TIMING = ("-notunepme", "-noconfout", "-resetstep", "1", "-s", mdrun_input.RUN_FILE)
# GROMACS sums energies in single precision, and its temperature is that of the half steps.
LJ_TOLERANCES = {"temperature": 5e-3, "energy": 1e-3}
COULOMB: dict[str, dict[str, object]] = {
    "rf": {"coulombtype": "reaction-field", "epsilon-rf": 0},
    "ewald": {"coulombtype": "PME", "ewald-rtol": 1e-5},
}
MESH, SORTING_FOR_MESH = "PME mesh", "Domain decomp."
LJ_REMARK = "mdrun has no kernel without a Coulomb term, so it computes one in lj-fcc."
MESH_REMARK = f"With Ewald, mdrun's time is that of PME less `{MESH}` and `{SORTING_FOR_MESH}`."


def _common_parameters(start: Json, steps: int) -> dict[str, object]:
    return {
        "integrator": "md",
        "dt": start["dt"],
        "nsteps": steps,
        "rvdw": start["cutoff"],
        "rcoulomb": start["cutoff"],
        "nstenergy": 0,
        **dict.fromkeys(("nstcalcenergy", "nstlog", "nstcomm"), THERMO_EVERY),
    }


def _runner(program: str, build: Build, folder: Path, read: Callable[[str], Run]) -> Runner:
    def run(*more: str) -> Run:
        tools.output([program, *MDRUN, *TIMING, *more], folder=folder)
        return read((folder / "md.log").read_text(errors="replace"))

    return Runner("GROMACS mdrun", run, build.version, trial=lambda: run("-nsteps", "2"))


def _read_lj(log: str) -> Run:
    *_, last = mdrun_log.energies(log, ("Temperature", "Potential")).values()
    return Run(
        {"total": mdrun_log.seconds(log, ("Total",))["Total"]},
        {"temperature": BOLTZMANN * last["Temperature"], "energy": last["Potential"]},
    )


def lj_contests(program: str, ours: Ours) -> Iterator[Contest]:
    build = Build.of(program, ours.folder)
    folder = Path(tempfile.mkdtemp(dir=ours.folder))
    system, steps = ours.case("lj-fcc"), ours.steps or LJ_STEPS
    start = mdrun_input.write_system(folder, mdrun_input.LJ_ATOM, system, ours)
    parameters = _common_parameters(start, steps) | {
        "vdw-modifier": "none",
        "verlet-buffer-tolerance": -1,
        "rlist": start["cutoff"] + start["skin"],
        "nstlist": LJ_REBUILD,
    }
    mdrun_input.write_run_file(program, folder, parameters)
    theirs = [_runner(program, build, folder, _read_lj)]
    own = ours.whole_run(system, build.precision, steps, build.isa)
    work = f"lj-fcc, whole run, {build.precision}"
    yield Contest(work, "total", theirs, own, LJ_TOLERANCES, LJ_REMARK)


def _drift(conserved: Mapping[int, float], start: Json) -> float:
    """The slope of the energy, per atom and unit of time."""
    # The first steps settle the molecules into each side's own forces.
    steps = list(conserved)[1:] if len(conserved) > 3 else list(conserved)
    slope = statistics.linear_regression(steps, [conserved[step] for step in steps]).slope
    return float(slope / start["dt"] / start["atoms"])


def _read_our_water(result: Json) -> Run:
    rows = result["thermo"]
    conserved = {row["step"]: row["potential_energy"] + row["kinetic_energy"] for row in rows}
    return Run(
        result["seconds"],
        {"starting energy": rows[0]["potential_energy"], "temperature": rows[-1]["temperature"]},
        _drift(conserved, result),
    )


def _water_reader(start: Json, with_mesh: bool) -> Callable[[str], Run]:
    def read(log: str) -> Run:
        times = mdrun_log.seconds(log, ("Total", MESH) if with_mesh else ("Total",))
        mesh = times[MESH] + times.get(SORTING_FOR_MESH, 0) if with_mesh else 0
        names = ("LJ (SR)", "Coulomb (SR)", "Temperature", "Conserved En.")
        frames = mdrun_log.energies(log, names)
        first, *_, last = frames.values()
        return Run(
            {"total": times["Total"] - mesh},
            {
                "starting energy": first["LJ (SR)"] + first["Coulomb (SR)"],
                "temperature": last["Temperature"],
            },
            _drift({step: frame["Conserved En."] for step, frame in frames.items()}, start),
        )

    return read


def _water_tolerances(atoms: int) -> dict[str, float]:
    """Each side's lists miss other pairs, and only one has a mesh, so the trajectories part."""
    fluctuation = 1 / math.sqrt(atoms)  # Of the temperature, with two degrees of freedom an atom.
    return {"starting energy": 1e-3, "temperature": 1e-2 + 4 * fluctuation}


def water_contests(program: str, cells: int, tolerance: float, ours: Ours) -> Iterator[Contest]:
    build = Build.of(program, ours.folder)
    steps = ours.steps or WATER_STEPS
    for coulomb, electrostatics in COULOMB.items():
        folder = Path(tempfile.mkdtemp(dir=ours.folder))
        system = ["--case", "water", "--cells", str(cells), "--coulomb", coulomb]
        system += ["--drift-tolerance", str(tolerance)]
        start = mdrun_input.write_system(folder, mdrun_input.SPCE, system, ours)
        # It tunes its lists only under a thermostat. This one is too weak to matter.
        thermostat = {
            "tcoupl": "v-rescale",
            "tc-grps": "System",
            "tau-t": 1000,
            "ref-t": start["thermo"][0]["temperature"],
            "nsttcouple": THERMO_EVERY,
            "ld-seed": 1,
        }
        parameters = _common_parameters(start, steps) | electrostatics | thermostat
        parameters["verlet-buffer-tolerance"] = tolerance
        mdrun_input.write_run_file(program, folder, parameters)
        with_mesh = coulomb == "ewald"
        yield Contest(
            f"water, {coulomb}, whole run, {build.precision}",
            "total",
            [_runner(program, build, folder, _water_reader(start, with_mesh))],
            ours.whole_run(system, build.precision, steps, build.isa, _read_our_water),
            _water_tolerances(start["atoms"]),
            MESH_REMARK if with_mesh else "",
        )
