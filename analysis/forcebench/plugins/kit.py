"""The files that a plug-in is written and compiled with."""

from pathlib import Path

from forcebench.basics import files

HEADER, FORTRAN_MODULE = "forcebench_plugin.h", "forcebench_plugin.f90"


def _folder(in_checkout: str) -> Path:
    root = files.checkout()
    return root / in_checkout if root else Path(__file__).resolve().parent / "files"


def include_folder() -> Path:
    return _folder("include")


def template() -> Path:
    return _folder("examples/plugins") / "plain_c.c"
