import argparse
import os
import shlex
from collections.abc import Sequence
from pathlib import Path

from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.plugins import kit


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    parser.usage = "%(prog)s DIR"
    parser.add_argument("folder", type=Path, metavar="DIR", help="for kernel.c and the header")
    folder = parser.parse_args(arguments).folder
    kernel, header = folder / "kernel.c", folder / kit.HEADER
    if os.path.lexists(kernel):
        raise InputError(f"{kernel} exists already; name another folder")
    files.write_file(kernel, kit.template().read_bytes())
    print(f"Wrote {printable(kernel)}: Lennard-Jones forces on a Verlet list.")
    # An editor, or a build of the user's own, then needs no include path.
    if not os.path.lexists(header):
        files.write_file(header, (kit.include_folder() / kit.HEADER).read_bytes())
        print(f"Wrote {printable(header)}: the interface.")
    command = shlex.join(["forcebench", "run", "--plugin", str(kernel)])
    print(f"To check and time it: {printable(command)}")
    return 0
