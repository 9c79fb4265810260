"""Hands --topology to the binaries, as a LAMMPS script and data file that they can read."""

import functools
import os
import tempfile
from itertools import islice, takewhile
from pathlib import Path

from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.running import force_field
from forcebench.running.force_field import ForceField

FLAG, VARIABLE = "--topology", "FORCEBENCH_TOPOLOGY"


def _names_in(path: Path, count: int) -> list[str]:
    """Of the first frame. The binaries tell what is wrong with the file."""
    suffix = path.suffix.lower()
    if suffix not in (".gro", ".pdb", ".ent") or not path.is_file():
        return []
    with path.open(encoding="latin-1") as lines:
        if suffix == ".gro":
            is_sized = lines.readline() and lines.readline().strip() == str(count)
            return [line[10:15].strip() for line in islice(lines, count)] if is_sized else []
        frame = takewhile(lambda line: not line.startswith("END"), lines)
        names = [line[12:16].strip() for line in frame if line.startswith(("ATOM", "HETATM"))]
        return names if len(names) == count else []


def _other_names(field: ForceField, atoms: Path | None) -> list[str]:
    """The only sign that the two files have their atoms in different orders."""
    names = _names_in(atoms, len(field.names)) if atoms else []
    # The columns cut a long name off, and a PDB file has 1HD2 for HD21.
    differing = [
        (atom, name, own)
        for atom, (name, own) in enumerate(zip(names, field.names, strict=False), 1)
        if name not in (own, own[:5], own[:4], own[3:4] + own[:3])
    ]
    if not differing:
        return []
    atom, name, own = differing[0]
    return [
        f"the names of {len(differing)} atoms, which --input has otherwise, such as {name} for "
        f"{own} as atom {atom}; atoms are matched by their order"
    ]


def _script(field: ForceField, data: str, left_out: list[str]) -> list[str]:
    lj, coulomb = (" ".join(map(repr, own)) for own in (field.lj_weights, field.coulomb_weights))
    return [
        *(f"#! {printable(what)}" for what in left_out),
        "atom_style full",
        # GROMACS' defaults: a cutoff of 1 nm, and a potential that is shifted there.
        f"pair_style {'lj/cut/coul/long' if any(field.charges) else 'lj/cut'} 1",
        f"pair_modify shift yes mix {'arithmetic' if field.arithmetic else 'geometric'}",
        f"special_bonds lj {lj} coul {coulomb}",
        f"read_data {data}",
        *(
            f"pair_coeff {a + 1} {b + 1} {e!r} {s!r}"
            for (a, b), (e, s) in field.coefficients.items()
        ),
    ]


def _data(field: ForceField) -> list[str]:
    """The positions and the box come from --input."""
    atoms = enumerate(zip(field.types, field.charges, strict=True), 1)
    return [
        "The atoms of a topology",
        f"{len(field.types)} atoms",
        f"{len(field.bonds)} bonds",
        f"{len(field.masses)} atom types",
        *(f"0 1 {axis}lo {axis}hi" for axis in "xyz"),
        "Masses",
        *(f"{kind} {mass!r}" for kind, mass in enumerate(field.masses, 1)),
        "Atoms",
        *(f"{atom} 1 {kind + 1} {charge!r} 0 0 0" for atom, (kind, charge) in atoms),
        *(["Bonds"] if field.bonds else []),
        *(f"{bond} 1 {a + 1} {b + 1}" for bond, (a, b) in enumerate(field.bonds, 1)),
    ]


def _unnamed_file(lines: list[str]) -> str:
    """It lasts as long as this process, or a binary that replaces it, and leaves nothing behind."""
    with tempfile.TemporaryFile("w", encoding="utf-8") as file:
        file.write("\n".join([*lines, ""]))
        descriptor = os.dup(file.fileno())
    os.set_inheritable(descriptor, True)
    return f"{Path('/proc/self').resolve()}/fd/{descriptor}"


@functools.cache
def _digest(path: Path, atoms: Path | None, _identity: tuple[int, int]) -> str:
    field = force_field.read(path)
    left_out = field.left_out + _other_names(field, atoms)
    return _unnamed_file(_script(field, _unnamed_file(_data(field)), left_out))


def provide(path: str | None, atoms: str | None = None) -> None:
    """For every binary that this process starts from now on. `atoms` is --input."""
    if path is None:
        return
    try:
        status = Path(path).stat()
        os.environ[VARIABLE] = _digest(
            Path(path), Path(atoms) if atoms else None, (status.st_ino, status.st_mtime_ns)
        )
    except OSError as error:
        raise InputError(f"{error.filename or path}: {error.strerror}") from None
