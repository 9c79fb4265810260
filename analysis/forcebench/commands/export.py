import argparse
import os
import shlex
from collections.abc import Sequence
from pathlib import Path

from forcebench.assembly import export
from forcebench.assembly.standalone import EXECUTABLE, FILES, Standalone
from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.model.names import Name
from forcebench.report.terminal import plain_console
from forcebench.running import binaries
from forcebench.running.binaries import Program
from forcebench.running.options import add_system_options, input_files, system_account, system_words


def refuse_foreign(name: Name) -> None:
    if "cuda" in (name.family, name.isa):
        raise InputError("CUDA kernels cannot be exported, since they need the CUDA runtime")
    if name.family == "plugin":
        raise InputError("a plug-in cannot be exported: attach its own source")
    if "asm" in name.values:
        raise InputError("an edited loop cannot be exported: attach its assembly file")


def refuse_to_overwrite(folder: Path) -> None:
    # The printed command would replace the executable.
    taken = [name for name in (*FILES, EXECUTABLE) if os.path.lexists(folder / name)]
    if taken:
        raise InputError(
            f"{folder} already has {', '.join(taken)}; name another folder, or give --force"
        )


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    parser.usage = "%(prog)s KERNEL DIR [OPTIONS]"
    parser.epilog = "Without --cells or --input, the case is cut to a few hundred atoms."
    add = parser.add_argument
    add("kernel", metavar="KERNEL", help="its name, or a part that no other kernel's has")
    add("folder", type=Path, metavar="DIR", help="gets the sources, the input and README.txt")
    add("--force", action="store_true", help="replace files of the same names in DIR")
    export.add_emulator_option(parser)
    add_system_options(parser)
    options = parser.parse_args(arguments)
    name, folder = Name.parse(options.kernel), options.folder
    refuse_foreign(name)
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    if not options.force:
        refuse_to_overwrite(folder)

    system_account(options).print(plain_console(stderr=True))
    program, kernel, _ = export.locate(options.kernel, options)
    system = system_words(options)
    if name.case and not {"--case", "--input"} & set(system[::2]):
        system += ["--case", name.case]
    exporter = Program(binaries.require("export"), tuple(system), program.launcher)
    standalone = Standalone.of(kernel, exporter)
    for file in FILES:
        files.check_writable(folder / file, input_files(options))
    for file, text in standalone.files.items():
        files.write_file(folder / file, text)

    kilobytes = sum(map(len, standalone.files.values())) / 1000
    print(f"{printable(folder)}: {kernel}, on {standalone.system} ({kilobytes:,.0f} kB)")
    # With "./", cd takes no name for an option.
    place = f"./{folder}" if str(folder).startswith("-") else str(folder)
    print(f"To build and run it:\n  cd {printable(shlex.quote(place))}")
    print(f"  {standalone.command}\n  ./{EXECUTABLE}", *standalone.notes, sep="\n")
    return 0
