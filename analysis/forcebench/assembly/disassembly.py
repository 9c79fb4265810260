"""A function of a linked program, as source that assembles to the same instructions."""

import re
from dataclasses import dataclass
from pathlib import Path

from forcebench.assembly import architectures
from forcebench.basics import tools
from forcebench.basics.errors import InputError

LINE = 64  # Bytes in a cache line, and in the widest constant.
TARGET = re.compile(r"\b([0-9a-f]+) <([^>]*)>$")


@dataclass
class Instruction:
    address: int
    text: str
    target: int | None = None  # Of a direct branch.


@dataclass
class Code:
    """A function, those that it calls, and their constants."""

    functions: list[list[Instruction]]
    labels: dict[int, str]
    constants: dict[str, tuple[int, bytes]]  # By label: the address and the content.
    # Why the source would not run outside the program, if it would not.
    obstacle: str | None = None


class Binary:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.architecture = architectures.of_binary(path)
        self._objdump = self.architecture.tool("objdump")
        listing = tools.output([self._objdump, "--syms", "--section-headers", "--wide", path])
        symbols = re.findall(r"^([0-9a-f]+) .{6}[FO] \S+\t([0-9a-f]+) ", listing, re.MULTILINE)
        self._symbols = [(int(start, 16), int(size, 16)) for start, size in symbols]
        sections = re.findall(r"^ *\d+ \.rodata +(\w+) +(\w+) +\w+ +(\w+)", listing, re.MULTILINE)
        size, self._data_address, offset = (int(n, 16) for n in (sections or [("0",) * 3])[0])
        with path.open("rb") as stream:
            stream.seek(offset)
            self._data = stream.read(size)

    def _symbol_at(self, address: int) -> tuple[int, int] | None:
        return next((s for s in self._symbols if s[0] <= address < s[0] + s[1]), None)

    def _lines(self, start: int, size: int) -> list[tuple[int, str]]:
        limits = (f"--start-address={start}", f"--stop-address={start + size}")
        listing = tools.output([self._objdump, "-dz", "--no-show-raw-insn", *limits, self.path])
        found = re.findall(r"^ *([0-9a-f]+):\t(.*)", listing, re.MULTILINE)
        return [(int(address, 16), " ".join(text.split())) for address, text in found]

    def _constant(self, address: int, code: Code) -> str:
        """Copies what lies at the address, and returns its label."""
        start, size = self._symbol_at(address) or (address, LINE)
        if page := self.architecture.page:
            ends = (s + n for s, n in self._symbols if address <= s < address + page)
            start, size = address, max(address + page + LINE, *ends, 0) - address
        offset = start - self._data_address
        if not -self.architecture.page <= offset < len(self._data):
            code.obstacle = "it uses the program's variables"
        content = (bytes(max(-offset, 0)) + self._data[max(offset, 0) :])[:size]
        label = f".LC{start:x}"
        code.constants[label] = (start, content)
        return label if address == start else f"{label}+{address - start}"

    def _instruction(self, address: int, line: str, code: Code) -> Instruction:
        arch = self.architecture
        text, _, remark = line.partition(f" {arch.comment} ")
        text = arch.respell(text)
        if re.match(arch.indirect_branch, text):
            code.obstacle = "it jumps through a table"
        if re.match(f"{arch.call}|{arch.branch}", text) and (found := TARGET.search(text)):
            target, symbol = int(found[1], 16), found[2]
            if symbol.endswith("@plt"):
                name = arch.external_call.format(symbol.removesuffix("@plt"))
                return Instruction(address, text[: found.start()] + name)
            label = code.labels.setdefault(target, f".L{len(code.labels) + 1}")
            return Instruction(address, text[: found.start()] + label, target)
        if re.search(arch.data_operand, text) and (found := TARGET.search(remark or text)):
            operand = arch.label_operand.format(self._constant(int(found[1], 16), code))
            text = re.sub(arch.data_operand, operand, text)
        return Instruction(address, text)

    def code_at(self, address: int) -> Code:
        code = Code([], {}, {})
        pending, seen = [address], set()
        while pending:
            symbol = self._symbol_at(pending.pop(0))
            if symbol is None:
                raise InputError(
                    f"{self.path} has no symbol for the kernel's code: was it stripped?"
                )
            if symbol not in seen:
                seen.add(symbol)
                function = [self._instruction(*line, code) for line in self._lines(*symbol)]
                code.functions.append(function)
                start, size = symbol
                targets = {i.target for i in function if i.target is not None}
                pending += sorted(t for t in targets if not start <= t < start + size)
        return code
