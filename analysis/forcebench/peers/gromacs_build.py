"""What a `gmx` program was built as."""

from dataclasses import dataclass
from pathlib import Path

from forcebench.basics import tools
from forcebench.peers.contest import found

ISAS = {
    "SSE2": "sse2",
    "SSE4.1": "sse4",
    "AVX_256": "avx",
    "AVX2_256": "avx2",
    "AVX2_128": "avx2",
    "AVX_512": "avx512",
    "ARM_NEON_ASIMD": "neon",
    "ARM_SVE": "sve",
}


@dataclass(frozen=True)
class Build:
    version: str
    isa: str
    precision: str

    @classmethod
    def of(cls, program: str, folder: Path) -> "Build":
        text = tools.output([program, "--version"], folder=folder)
        return cls(
            "GROMACS " + found(r"^GROMACS version: +(\S+)", text, program),
            ISAS.get(found(r"^SIMD instructions: +(\S+)", text, program), "scalar"),
            "f64" if found(r"^Precision: +(\w+)", text, program) == "double" else "f32",
        )
