"""A kernel as a program of its own, for a bug report."""

import json
import os
import shlex
from dataclasses import dataclass

from forcebench.assembly.sources import Sources, expression, symbols_at
from forcebench.model.results import Json
from forcebench.running.binaries import Program

EXECUTABLE = "kernel"
FILES = ("README.txt", "kernel.cpp", "main.cpp", "input.txt", "expected.txt")
CALL = """\
// Through a pointer, as forcebench calls it, so that it is neither inlined nor specialised.
template <std::size_t RecordedBytes, class Result, class View>
static void call(Result (*function)(const View&), const char* view) {
  static_assert(sizeof(View) == RecordedBytes, "input.txt is for another data layout");
  Result (*volatile opaque)(const View&) = function;
  opaque(*reinterpret_cast<const View*>(view));
}
"""
README = """\
{kernel}

A molecular-dynamics force kernel from forcebench {version}.
Its input is {system}.
forcebench was built by {compiler}, with the flags below. To build and run this program:

    {command}
    ./{executable}

It prints "pass" and exits with 0, or prints "FAIL" and the worst atom and exits with 1.
{notes}
kernel.cpp    The kernel's headers, unchanged but for their includes. Its end names the function.
main.cpp      Loads the input, calls the kernel once, and compares the forces.
input.txt     The memory that the kernel works on: neighbour list, positions and parameters.
expected.txt  Forces from a plain formula in extended precision, and what rounding may add to each.

forcebench, and so this code, has the MIT licence.
"""


def _notes(recording: Json, sources: Sources) -> list[str]:
    notes = []
    if not recording["runs_here"]:
        notes.append(f"It needs a CPU with {sources.back_end}, or an emulator.")
    if recording["needs_infinities"]:
        notes.append("It relies on infinities, so it may rightly fail under -ffinite-math-only.")
    if "-mllvm" in sources.flags:
        notes.append("For GCC, leave out -mllvm and the word after it.")
    return notes


@dataclass(frozen=True)
class Standalone:
    system: str
    command: str
    notes: list[str]
    files: dict[str, str]

    @classmethod
    def of(cls, kernel: str, exporter: Program) -> "Standalone":
        recording = json.loads(os.fsdecode(exporter.ask("--kernel", kernel, *exporter.system)))
        calls, context = recording["calls"], recording["context"]
        symbols = symbols_at(exporter.path, (call["address"] for call in calls))
        sources = Sources.of(exporter, symbols[0])
        body = "".join(
            f"  call<{call['bytes']}>({expression(symbol)}, arrays[{index}]);\n"
            for index, (call, symbol) in enumerate(zip(calls, symbols, strict=True))
        )
        source = "\n".join(
            [
                f"// {kernel}\n",
                sources.unit(symbols),
                CALL,
                f"void run_kernel(char* const* arrays) {{\n{body}}}\n",
            ]
        )
        command = shlex.join(
            [*sources.compiler, *sources.flags, "kernel.cpp", "main.cpp", "-o", EXECUTABLE]
        )
        notes = _notes(recording, sources)
        commit = f" ({context['commit']})" if "commit" in context else ""
        readme = README.format(
            kernel=kernel,
            version=context["version"] + commit,
            system=recording["system"],
            compiler=context["compiler"],
            command=command,
            executable=EXECUTABLE,
            notes="".join(f"{note}\n" for note in notes),
        )
        texts = (readme, source, sources.driver, recording["input"], recording["expected"])
        return cls(recording["system"], command, notes, dict(zip(FILES, texts, strict=True)))
