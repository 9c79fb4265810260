"""What the release that did not yet describe itself would have said. Nothing is added here.

It stands in for that release's binaries and results, and for binaries that are not built yet.
"""

from typing import Any

ISAS = ["portable", "scalar", "sse2", "sse4", "avx", "avx2", "avx512", "neon", "sve"]

# The topic, the main values and the baselines, in the order of the report.
_AXES = {
    "layout": ("Layout", "aos4", "aos4"),
    "load": ("Gather", "transpose", "transpose"),
    "swp": ("Pipelining", "*", ""),
    "tail": ("Masking", "pad", "pad"),
    "excl": ("Masking", "", ""),
    "cutoff": ("Masking", "overflow", ""),
    "tile": ("Tile", "*", "1xN"),
    "pack": ("", "*", ""),
    "isa": ("ISA", "", ""),
    "prec": ("Precision", "", "f64"),
    "family": ("Family", "", "verlet"),
    "scheme": ("Scheme", "bonds", "plain bonds"),
    "filter": ("Skin filter", "1", ""),
    "fastforward": ("Fast-forwarding", "1", ""),
    "conflict": ("", "none serial", "serial"),
    "reuse": ("Reuse", "1", ""),
    "list": ("List", "half", "half"),
    "recip": ("Reciprocal", "exact divide", "exact"),
    "asm": ("Edited loop", "", ""),
}
AXES = {
    name: {"topic": topic, "main_values": main.split(), "baselines": baselines.split()}
    for name, (topic, main, baselines) in _AXES.items()
}

_SYSTEM_OPTIONS = {
    "--case": ("NAME", "A built-in case"),
    "--cells": ("N|NX,NY,NZ", "The size of the case"),
    "--input": ("FILE", "Your own system"),
    "--frame": ("N", "The frame of the file, from 0"),
    "--box": ("X,Y,Z", "A periodic box for a file that has none"),
    "--atom-style": ("STYLE", "Of a LAMMPS data file: atomic, charge, molecular or full"),
    "--potential": ("NAME", "The potential"),
    "--potential-file": ("FILE", "Its parameters"),
    "--elements": ("A,B", "Elements by atom type"),
    "--mass": ("A,B", "Masses by atom type"),
    "--epsilon": ("A,B", "Lennard-Jones well depths by atom type"),
    "--sigma": ("A,B", "Lennard-Jones diameters by atom type"),
    "--mixing": ("RULE", "geometric or lorentz-berthelot"),
    "--coulomb": ("METHOD", "rf, ewald or ewald-table"),
    "--ewald-beta": ("B", "The Ewald splitting parameter"),
    "--cutoff": ("R", "The interaction cutoff"),
    "--skin": ("S", "The list's buffer beyond the cutoff"),
    "--threads": ("N", "Threads (default 1)"),
    "--pin": ("MODE", "cores (the default), smt for two threads on a core, or none"),
}

DESCRIPTION: dict[str, Any] = {
    "context": {},
    "families": [
        {"name": name, "pair_loops": name in ("verlet", "cluster")}
        for name in ("verlet", "cluster", "tersoff", "eam")
    ],
    "potentials": [
        {"forms": forms, "in_quick_suite": True}
        for forms in (["lj"], ["rf", "ewald", "ewald-table"], ["tersoff"], ["eam"])
    ],
    "system_options": [
        {"flag": flag, "value_name": value_name, "help": summary, "repeatable": False}
        for flag, (value_name, summary) in _SYSTEM_OPTIONS.items()
    ],
}


def halo(kernel: str) -> dict[str, Any]:
    """As in the JSON of forcebench-md."""
    return {
        "half_list": "list:full" not in kernel and not kernel.startswith("tersoff"),
        "returns_forces": "list:full" not in kernel,
        "passes": 2 if kernel.startswith("eam") else 1,
    }
