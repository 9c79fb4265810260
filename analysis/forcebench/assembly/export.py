"""A kernel's timed loop as assembly or as an object file, with markers for static analyzers."""

import argparse
import re
import shlex
import tempfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from forcebench.assembly import plugins
from forcebench.assembly.architectures import Architecture
from forcebench.assembly.disassembly import LINE, Binary, Code, Instruction
from forcebench.assembly.loops import Loop, inner_loops
from forcebench.basics import tools
from forcebench.basics.errors import InputError
from forcebench.model.names import PLUGIN, Name
from forcebench.plugins.options import add_plugin_options
from forcebench.running import binaries
from forcebench.running.binaries import Program
from forcebench.running.options import positive

FUNCTION = "forcebench_loop"
OSACA, LLVM_MCA, IACA = "osaca", "llvm-mca", "iaca"
COMMENT_MARKERS = {
    LLVM_MCA: ("LLVM-MCA-BEGIN hot", "LLVM-MCA-END"),
    OSACA: ("OSACA-BEGIN", "OSACA-END"),
}
# Ends each line of a byte marker, which would overwrite a register if it ran.
MARKER_TAG = "byte marker"
MOST_NAMES = 12


def add_kernel_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--loop",
        metavar="ROLE",
        help="which of the kernel's functions, such as mixture (default: the first)",
    )
    add(
        "--inner",
        type=positive(int),
        metavar="N",
        help="which of its inner loops to mark (default: 1)",
    )
    add_emulator_option(parser)
    add_plugin_options(parser)


def add_emulator_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--emulator",
        metavar="COMMAND",
        help="runs a cross-built binary, such as 'qemu-aarch64 -L /usr/aarch64-linux-gnu'",
    )


def list_loops(program: Program) -> dict[str, dict[str, int]]:
    """The address of each role of each kernel."""
    found: dict[str, dict[str, int]] = {}
    for line in program.ask(*program.system, "--list-loops").decode().splitlines():
        if fields := re.fullmatch(r"(\S+) (\S+) 0x(\w+)", line):
            found.setdefault(fields[1], {})[fields[2]] = int(fields[3], 16)
    if program.option("--plugin"):
        return {name: roles for name, roles in found.items() if Name.parse(name).family == PLUGIN}
    return found


def programs(options: argparse.Namespace, family: str = "") -> list[Program]:
    """The family's binary or, unless it is one with timed loops, those of all that are."""
    if getattr(options, "plugin", None):
        return plugins.programs(options)
    emulator = tuple(shlex.split(options.emulator or ""))
    known = binaries.described(launcher=emulator).loop_families
    families = [family] if family in known else known
    found = [Program(path, launcher=emulator) for path in map(binaries.find, families) if path]
    if not found:
        raise binaries.missing(f"forcebench-{families[0]}")
    return found


def locate(query: str, options: argparse.Namespace) -> tuple[Program, str, dict[str, int]]:
    """By the kernel's name, a benchmark's, or a part that only one kernel has."""
    kernel = Name.parse(query).kernel
    own = programs(options, kernel.partition("/")[0])
    known = {name: (p, name, roles) for p in own for name, roles in list_loops(p).items()}
    matches = [kernel] if kernel in known else [name for name in known if kernel in name]
    if len(matches) == 1:
        return known[matches[0]]
    if matches:
        shown = "".join(f"\n  {name}" for name in matches[:MOST_NAMES])
        if not query:
            raise InputError(f"name one of the {len(matches)} kernels, or a part of it:{shown}")
        raise InputError(f"'{query}' is part of {len(matches)} kernels' names, such as:{shown}")
    if own[0].option("--plugin"):
        raise InputError(f"no plug-in has a kernel '{query}'; `forcebench asm --list` names them")
    isa = Name.parse(kernel).isa
    if isa and not any(f"/isa:{isa}/" in name for name in known):
        raise InputError(
            f"this build has no {isa} kernels; to add every ISA: meson configure build -Disa=all"
        )
    raise InputError(f"this build has no force kernel '{query}'; see `forcebench asm --list`")


def marked(body: Sequence[str], arch: Architecture, markers: Collection[str]) -> list[str]:
    lines = list(body)
    for kind, (begin, end) in reversed(COMMENT_MARKERS.items()):
        if kind in markers:
            lines = [f"{arch.comment} {begin}", *lines, f"{arch.comment} {end}"]
    if IACA in markers:
        before, after = (
            [f"\t{line} {arch.comment} {MARKER_TAG}" for line in own] for own in arch.byte_markers
        )
        lines = [*before, *lines, *after]
    return lines


def _aligned_as(address: int, boundary: int) -> Iterator[str]:
    yield f"\t.balign {boundary}"
    if address % boundary:
        yield f"\t.skip {address % boundary}"


@dataclass(frozen=True)
class Export:
    kernel: str
    role: str
    roles: list[str]
    build: str
    architecture: Architecture
    code: Code
    loops: list[Loop]
    hot: Loop
    program: Program

    @classmethod
    def of(cls, query: str, options: argparse.Namespace) -> "Export":
        program, kernel, roles = locate(query, options)
        role = options.loop or next(iter(roles))
        if role not in roles:
            raise InputError(f"{kernel} has no loop '{role}'; it has {', '.join(roles)}")
        library = program.option("--plugin")
        binary = Binary(Path(library or program.path))
        code = binary.code_at(roles[role])
        many_body = not library and program.family not in program.description.pair_families
        loops = inner_loops(code.functions, binary.architecture, many_body)
        if not loops:
            raise InputError(f"cannot find a loop in the code of {kernel}")
        if (options.inner or 1) > len(loops):
            raise InputError(
                f"--inner: the inner loops of {kernel} are numbered from 1 to {len(loops)}"
            )
        context = program.describe()["context"]
        build = ", ".join(context[key] for key in ("compiler", "commit") if key in context)
        if library:
            loops, build = plugins.likeliest_first(loops), plugins.made_by(program)
            code.obstacle = plugins.OBSTACLE
        return cls(
            kernel,
            role,
            list(roles),
            build,
            binary.architecture,
            code,
            loops,
            loops[(options.inner or 1) - 1],
            program,
        )

    def _lines(self, instructions: Sequence[Instruction], align: bool = True) -> Iterator[str]:
        padding_from = None
        for instruction in instructions:
            address = instruction.address
            is_padding = re.match(self.architecture.padding, instruction.text)
            if padding_from is not None and (not is_padding or address in self.code.labels):
                # An assembler would choose other no-ops, and edited code needs other numbers.
                boundary = 1 << (address - padding_from).bit_length()
                if align and address % boundary == 0:
                    yield f"\t.balign {max(boundary, min(address & -address, 16))}"
                padding_from = None
            if address in self.code.labels:
                yield f"{self.code.labels[address]}:"
            if not is_padding:
                yield f"\t{instruction.text}"
            elif padding_from is None:
                padding_from = address

    def body(self) -> list[str]:
        """The hot loop alone."""
        everything = (i for function in self.code.functions for i in function)
        return list(
            self._lines(
                [i for i in everything if self.hot.first <= i.address <= self.hot.last], align=False
            )
        )

    def _header(self) -> Iterator[str]:
        yield from (f"kernel: {self.kernel}", f"loop: {self.role}", f"built by: {self.build}")
        if others := [role for role in self.roles if role != self.role]:
            yield f"Other functions, for --loop: {', '.join(others)}"
        for number, loop in enumerate(self.loops, 1):
            mark = " (marked)" if loop is self.hot else ""
            yield f"Inner loop {number}{mark}, at {self.code.labels[loop.first]}: {loop}"
        if self.code.obstacle:
            yield f"This code cannot be timed from a file, since {self.code.obstacle}."

    def _function(self, function: list[Instruction], markers: Collection[str]) -> Iterator[str]:
        if not function[0].address <= self.hot.first <= function[-1].address:
            yield from self._lines(function)
            return
        lines = list(self._lines(function))
        first = lines.index(f"{self.code.labels[self.hot.first]}:")
        length = len(
            list(self._lines([i for i in function if self.hot.first <= i.address <= self.hot.last]))
        )
        yield from lines[:first]
        yield from marked(lines[first : first + length], self.architecture, markers)
        yield from lines[first + length :]

    def source(
        self, markers: Collection[str], loop_only: bool = False, notes: Sequence[str] = ()
    ) -> str:
        arch = self.architecture
        lines = [f"{arch.comment} {line}" for line in (*self._header(), *notes)]
        if loop_only:
            return "\n".join([*lines, *marked(self.body(), arch, markers), ""])
        lines += [*arch.preamble, "\t.text", f"\t.globl {FUNCTION}", f"\t.hidden {FUNCTION}"]
        for function in self.code.functions:
            lines += _aligned_as(function[0].address, LINE)
            if function is self.code.functions[0]:
                lines.append(f"{FUNCTION}:")
            lines += self._function(function, markers)
        lines.append("\t.section .rodata")
        for label, (address, content) in sorted(self.code.constants.items()):
            words = [
                f"{int.from_bytes(content[n : n + 4], 'little'):#010x}"
                for n in range(0, len(content), 4)
            ]
            lines += [*_aligned_as(address, arch.page or LINE), f"{label}:"]
            lines += [f"\t.long {','.join(words[n : n + 8])}" for n in range(0, len(words), 8)]
        return "\n".join([*lines, ""])


def assemble(source: str, arch: Architecture, name: str = "loop.s") -> bytes:
    """An object file. Errors carry the name."""
    with tempfile.TemporaryDirectory() as folder:
        path, result = Path(folder, "loop.s"), Path(folder, "loop.o")
        path.write_text(source, encoding="utf-8")
        try:
            tools.output([arch.tool("as"), "--noexecstack", path, "-o", result])
        except InputError as error:
            raise InputError(str(error).replace(str(path), name)) from None
        return result.read_bytes()
