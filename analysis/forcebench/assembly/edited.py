"""An exported loop that the user has edited, made into a library that a binary can load."""

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from forcebench.assembly import architectures
from forcebench.assembly.architectures import Architecture
from forcebench.assembly.export import FUNCTION, MARKER_TAG, assemble
from forcebench.basics import files, tools
from forcebench.basics.errors import InputError
from forcebench.basics.text import slug
from forcebench.model.names import Name
from forcebench.running import binaries


@dataclass(frozen=True)
class Edited:
    path: Path
    text: str
    kernel: Name
    role: str

    @classmethod
    def read(cls, path: Path) -> "Edited":
        text = files.read_text(path)
        fields = []
        for key in ("kernel", "loop"):
            found = re.search(
                rf"^\s*(?:#|//)\s*{key}:\s*([\w:/.+-]+)\s*$", text, re.MULTILINE | re.ASCII
            )
            if not found:
                raise InputError(
                    f"{path}: the comment '{key}: ...' that `forcebench asm` writes is missing"
                )
            fields.append(found[1])
        kernel = Name.parse(fields[0])
        if kernel.family not in binaries.described().loop_families:
            raise InputError(f"{path}: '{kernel.text}' is not a force kernel's name")
        return cls(path, text, kernel, fields[1])

    @property
    def label(self) -> str:
        return slug(self.path.stem)

    @property
    def architecture(self) -> Architecture:
        return architectures.of_binary(binaries.require(self.kernel.family))

    def _interface(self) -> str:
        """What benchmarks/harness/loops.cpp looks up."""
        strings = {"kernel": self.kernel.kernel, "role": self.role, "label": self.label}
        lines = [f".globl forcebench_{name}" for name in (*strings, "ran", "entry")]
        lines += [".text", "forcebench_entry:", *self.architecture.entry]
        lines += [".data", "forcebench_ran:", ".Lran: .byte 0", ".section .rodata"]
        lines += [f'forcebench_{name}: .asciz "{value}"' for name, value in strings.items()]
        return "\n".join([*lines, ""])

    def library(self, folder: Path) -> Path:
        if not re.search(rf"^\s*{FUNCTION}:", self.text, re.MULTILINE):
            raise InputError(f"{self.path}: it has no {FUNCTION}; export it without --loop-only")
        arch = self.architecture
        source = re.sub(rf"^.* {MARKER_TAG}[ \t]*$", "", self.text, flags=re.MULTILINE)
        objects = [folder / f"{self.label}.{part}.o" for part in ("loop", "interface")]
        objects[0].write_bytes(assemble(source + "\n", arch, str(self.path)))
        objects[1].write_bytes(assemble(self._interface(), arch))
        library = folder / f"{self.label}.so"
        driver = shlex.split(os.environ.get("CXX") or "c++")
        try:
            tools.output([*driver, "-shared", "-Wl,--no-undefined", *objects, "-o", library])
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None
        return library


def loading_options(paths: Sequence[Path], folder: Path) -> dict[str, list[str]]:
    """For each family, the options that make its binary load these files' loops."""
    options: dict[str, list[str]] = {}
    labels: dict[str, Path] = {}
    for loop in map(Edited.read, paths):
        if loop.label in labels:
            raise InputError(f"{labels[loop.label]} and {loop.path} would both be asm:{loop.label}")
        labels[loop.label] = loop.path
        options.setdefault(loop.kernel.family, []).extend(
            ("--edited-loop", str(loop.library(folder)))
        )
    return options


def with_originals(names: Sequence[Name]) -> list[Name]:
    """The edited kernels among the names, and the compiler's versions of them."""
    edited = [name for name in names if "asm" in name.values]
    originals = {name.text.replace(f"/asm:{name.values['asm']}", "", 1) for name in edited}
    return [name for name in names if name.text in originals] + edited
