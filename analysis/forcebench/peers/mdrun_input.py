"""GROMACS' topology, coordinates and run file, from forcebench's own system."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from forcebench.basics import tools
from forcebench.model.results import Json
from forcebench.peers.ours import DUMP_HEADER_LINES, Ours

RUN_FILE = "run.tpr"
PRESSURE_TOLERANCE = "verlet-buffer-pressure-tolerance"


@dataclass(frozen=True)
class Molecule:
    atoms: Mapping[str, float]  # The mass of each, by name.
    types: str
    topology: str


# Reduced units are GROMACS' own, with sigma 1 nm, epsilon 1 kJ/mol and mass 1.
LJ_ATOM = Molecule({"A": 1.0}, "A 1 0 A 4 4", "[ atoms ]\n1 A 1 MOL A 1")
SPCE = Molecule(
    {"OW": 15.9994, "HW1": 1.008, "HW2": 1.008},
    "O 15.9994 -0.8476 A 0.0026173456 2.634129e-6\nH 1.008 0.4238 A 0 0",
    "[ atoms ]\n1 O 1 MOL OW 1\n2 H 1 MOL HW1 1\n3 H 1 MOL HW2 1\n"
    "[ settles ]\n1 1 0.1 0.16329808\n[ exclusions ]\n1 2 3\n2 1 3\n3 1 2",
)


def write_system(folder: Path, molecule: Molecule, system: Sequence[str], ours: Ours) -> Json:
    """Returns what forcebench-md tells of the start."""
    state, forces = folder / "state.dump", folder / "forces.dump"
    outputs = ("--write-final", str(state), "--dump-forces", str(forces))
    start = ours.md(*system, "--steps", "0", "--no-check", *outputs)
    positions, velocities = np.hsplit(
        np.loadtxt(state, skiprows=DUMP_HEADER_LINES, usecols=range(2, 8)), 2
    )
    count = start["atoms"] // len(molecule.atoms)
    masses = np.tile(list(molecule.atoms.values()), count)[:, np.newaxis]
    # Leap-frog starts from the velocities of half a step earlier.
    kicks = np.loadtxt(forces, skiprows=DUMP_HEADER_LINES, usecols=range(1, 4)) / masses
    velocities -= 0.5 * start["dt"] * kicks

    blocks = {
        "POSITIONRED": positions,
        "VELOCITYRED": velocities,
        "BOX": np.diag(start["box"])[np.newaxis],
    }
    with (folder / "conf.g96").open("w") as file:
        file.write("TITLE\nforcebench\nEND\n")
        for name, rows in blocks.items():
            np.savetxt(file, rows, "%15.9f", "", header=name, footer="END", comments="")
    (folder / "topol.top").write_text(
        f"[ defaults ]\n1 1\n[ atomtypes ]\n{molecule.types}\n"
        f"[ moleculetype ]\nMOL 2\n{molecule.topology}\n"
        f"[ system ]\nforcebench\n[ molecules ]\nMOL {count}\n"
    )
    return start


def write_run_file(program: str, folder: Path, parameters: Mapping[str, object]) -> None:
    def preprocess(given: Mapping[str, object]) -> str:
        (folder / "grompp.mdp").write_text("".join(f"{k} = {v}\n" for k, v in given.items()))
        # It warns of nameless coordinates and a weak thermostat. The physics is checked later.
        command = [program, "-quiet", "-nobackup", "grompp", "-c", "conf.g96", "-maxwarn", "9"]
        tools.output([*command, "-o", RUN_FILE], folder=folder)
        return (folder / "mdout.mdp").read_text()

    # Newer versions also widen the buffer for the pressure's sake, which forcebench does not.
    if PRESSURE_TOLERANCE in preprocess(parameters):
        preprocess({**parameters, PRESSURE_TOLERANCE: -1})
