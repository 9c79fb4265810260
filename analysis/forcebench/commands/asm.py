import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from forcebench.assembly import export, plugins
from forcebench.assembly.export import IACA, LLVM_MCA, OSACA, Export
from forcebench.assembly.remarks import vectoriser_remarks
from forcebench.basics import files
from forcebench.basics.text import printable
from forcebench.model.names import Name

MARKERS = {OSACA: OSACA, LLVM_MCA: LLVM_MCA, IACA: IACA, "uica": IACA, "none": ""}


def marker_kinds(text: str) -> list[str]:
    try:
        return [MARKERS[word] for word in text.lower().split(",")]
    except KeyError as error:
        raise argparse.ArgumentTypeError(f"{error} is not one of {', '.join(MARKERS)}") from None


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    parser.usage = "%(prog)s KERNEL [OPTIONS]"
    add = parser.add_argument
    add(
        "kernel", nargs="?", metavar="KERNEL", help="its name, or a part that no other kernel's has"
    )
    add("--list", action="store_true", help="print the kernels of every built ISA instead")
    add(
        "--markers",
        type=marker_kinds,
        metavar="A,B",
        help=f"{', '.join(MARKERS)} (default: osaca,llvm-mca; iaca for an object)",
    )
    add("--out", type=Path, metavar="FILE", help="default: the standard output")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--object", action="store_true", help="assemble it; implied by --out FILE.o")
    form.add_argument("--loop-only", action="store_true", help="without the rest of the function")
    export.add_kernel_options(parser)
    options = parser.parse_args(arguments)
    plugins.take_kernel_as_plugin(options)
    if options.list:
        for program in export.programs(options):
            for name in export.list_loops(program):
                if (options.kernel or "") in name:
                    print(name)
        return 0
    if not options.kernel and not options.plugin:
        parser.error("name a kernel; --list prints them")
    if options.object and not options.out:
        parser.error("--object needs --out FILE")
    as_object = options.object or (options.out and options.out.suffix == ".o")
    if as_object and options.loop_only:
        parser.error("--loop-only does not assemble to an object")
    if options.out:
        files.check_writable(options.out, options.plugin or ())

    loop = Export.of(options.kernel or "", options)
    remarks = []
    if "loop:compiler" in Name.parse(loop.kernel).axes:
        remarks = vectoriser_remarks(loop.program, loop.code.functions[0][0].address)
    source = loop.source(
        options.markers or ([IACA] if as_object else [OSACA, LLVM_MCA]), options.loop_only, remarks
    )
    if not options.out:
        sys.stdout.write(source)
        return 0
    files.write_file(
        options.out, export.assemble(source, loop.architecture) if as_object else source
    )
    print(f"{printable(options.out)}: {loop.kernel}; the marked loop has {loop.hot}")
    for line in remarks:
        print(line)
    return 0
