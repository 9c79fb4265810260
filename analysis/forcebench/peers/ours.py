"""forcebench's side of a contest."""

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from forcebench.basics import tools
from forcebench.basics.errors import InputError
from forcebench.model.names import Name
from forcebench.model.results import NANOSECONDS, Json
from forcebench.peers.contest import Run, Runner
from forcebench.running import binaries

DUMP_HEADER_LINES = 9


def _final_state(result: Json) -> Run:
    last = result["thermo"][-1]
    physics = {"temperature": last["temperature"], "energy": last["potential_energy"]}
    return Run(result["seconds"], physics)


@dataclass
class Ours:
    folder: Path  # For files that nobody keeps.
    cells: int | None = None  # These two are of whole runs, in place of each case's own.
    steps: int | None = None
    isa: str | None = None  # The widest to use, unless a peer has its own.
    _runners: dict[tuple[object, ...], Runner] = field(default_factory=dict)

    def case(self, name: str) -> list[str]:
        return ["--case", name, *(("--cells", str(self.cells)) if self.cells else ())]

    def md(self, *options: str, isa: str | None = None) -> Json:
        isas = binaries.described().vocabulary.isas
        wider = isas[isas.index(widest) + 1 :] if (widest := isa or self.isa) else ()
        skipped = ",".join([os.environ.get("FORCEBENCH_SKIP_ISAS", ""), *wider])
        path = self.folder / "md.json"
        command: list[str | Path] = [binaries.require("md"), *options, "--json", path]
        tools.output(command, {**os.environ, "FORCEBENCH_SKIP_ISAS": skipped})
        result: Json = json.loads(path.read_text())
        return result

    def whole_run(
        self,
        system: Sequence[str],
        precision: str,
        steps: int,
        isa: str | None = None,
        read: Callable[[Json], Run] = _final_state,
    ) -> Runner:
        """With the default kernel, which is checked once, here."""
        options = (*system, "--precision", precision)
        key = (isa or self.isa or "", steps, read, *options)
        if key not in self._runners:
            kernel = self.md(*options, "--steps", "0", isa=isa)["kernel"]

            def run() -> Run:
                result = self.md(
                    *options, "--steps", str(steps), "--kernel", kernel, "--no-check", isa=isa
                )
                return read(result)

            self._runners[key] = Runner(kernel, run)
        return self._runners[key]

    def forces(self, system: Sequence[str], precision: str, isa: str | None = None) -> Runner:
        """With the default kernel, as a choice by trial would be at the mercy of noise."""
        start = self.md(*system, "--precision", precision, "--steps", "0", "--no-check", isa=isa)
        family = Name.parse(start["kernel"]).family
        program = binaries.Program(binaries.require(family), tuple(system))
        name = next(name for name in program.names() if name.kernel == start["kernel"])

        def run() -> Run:
            row = _row(program, name, 0.5)
            return Run({"force": _seconds(row)}, {"pair count": row["useful_pairs"]})

        return Runner(name.kernel, run)

    def pairs_within(self, system: Sequence[str], radius: str) -> float:
        program = binaries.Program(binaries.require("cluster"), (*system, "--cutoff", radius))
        return float(_row(program, program.names()[-1], 0.001)["useful_pairs"])


def _seconds(row: Json) -> float:
    return float(row["real_time"] * NANOSECONDS[row["time_unit"]] / 1e9)


def _row(program: binaries.Program, name: Name, least_seconds: float) -> Json:
    output = binaries.Output()
    program.measure([name], binaries.Timing(1, least_seconds), output)
    row = output.rows[0]
    if row.get("error_occurred"):
        raise InputError(f"{row['run_name']}: {row['error_message']}")
    return row
