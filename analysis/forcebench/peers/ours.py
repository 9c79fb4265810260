"""forcebench's side of a contest."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from forcebench import binaries, tools
from forcebench.errors import InputError
from forcebench.names import ISAS, Name, Work
from forcebench.peers.contest import Run, Runner
from forcebench.results import Json

SECONDS_PER_UNIT = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1}


@dataclass
class Ours:
    folder: Path  # For files that nobody keeps.
    cells: int | None = None  # These two are of whole runs, in place of each case's own.
    steps: int | None = None
    isa: str | None = None  # The widest to use, unless a peer has its own.
    _runners: dict[tuple[str, ...], Runner] = field(default_factory=dict)

    def case(self, name: str) -> list[str]:
        return ["--case", name, *(("--cells", str(self.cells)) if self.cells else ())]

    def md(self, *options: str, isa: str | None = None) -> Json:
        wider = ISAS[ISAS.index(widest) + 1 :] if (widest := isa or self.isa) else ()
        skipped = ",".join([os.environ.get("FORCEBENCH_SKIP_ISAS", ""), *wider])
        path = self.folder / "md.json"
        command: list[str | Path] = [binaries.require("md"), *options, "--json", path]
        tools.output(command, {**os.environ, "FORCEBENCH_SKIP_ISAS": skipped})
        result: Json = json.loads(path.read_text())
        return result

    def whole_run(
        self, system: Sequence[str], precision: str, steps: int, isa: str | None = None
    ) -> Runner:
        """With the default kernel, which is checked once, here."""
        options = (*system, "--precision", precision)
        key = (isa or self.isa or "", str(steps), *options)
        if key not in self._runners:
            kernel = self.md(*options, "--steps", "0", isa=isa)["kernel"]

            def run() -> Run:
                result = self.md(
                    *options, "--steps", str(steps), "--kernel", kernel, "--no-check", isa=isa
                )
                last = result["thermo"][-1]
                physics = {"temperature": last["temperature"], "energy": last["potential_energy"]}
                return Run(result["seconds"], physics)

            self._runners[key] = Runner(kernel, run)
        return self._runners[key]

    def forces(self, system: Sequence[str], precision: str, isa: str | None = None) -> Runner:
        """The exact cluster kernel that a trial finds fastest, so the rounds choose nothing."""
        program = binaries.Program(binaries.require("cluster"), tuple(system))
        names = [
            n
            for n in program.names()
            if n.precision == precision and not n.approximate and n.work is Work.FORCES
        ]
        widest = isa or self.isa
        isas = [n.isa for n in names if not widest or ISAS.index(n.isa) <= ISAS.index(widest)]
        if not isas:
            raise InputError(f"no {precision} kernel runs {' '.join(system)} with {widest}")
        names = [name for name in names if name.isa == max(isas, key=ISAS.index)]
        # Noise only adds time, so the best of many short repetitions tells close kernels apart.
        trial = _rows(program, names, binaries.Timing(15, 0.01))
        best = min(names, key=lambda name: min(map(_seconds, trial[name.text])))

        def run() -> Run:
            row = _rows(program, [best], binaries.Timing(1, 0.5))[best.text][0]
            return Run({"force": _seconds(row)}, {"pair count": row["useful_pairs"]})

        return Runner(best.kernel, run)

    def pairs_within(self, system: Sequence[str], radius: str) -> float:
        program = binaries.Program(binaries.require("cluster"), (*system, "--cutoff", radius))
        name = program.names()[-1]
        return float(
            _rows(program, [name], binaries.Timing(1, 0.001))[name.text][0]["useful_pairs"]
        )


def _seconds(row: Json) -> float:
    return float(row["real_time"] * SECONDS_PER_UNIT[row["time_unit"]])


def _rows(
    program: binaries.Program, names: Sequence[Name], timing: binaries.Timing
) -> dict[str, list[Json]]:
    output = binaries.Output()
    program.measure(names, timing, output)
    rows: dict[str, list[Json]] = {}
    for row in output.rows:
        if row.get("error_occurred"):
            raise InputError(f"{row['run_name']}: {row['error_message']}")
        rows.setdefault(row["run_name"], []).append(row)
    return rows
