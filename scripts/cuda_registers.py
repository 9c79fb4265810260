"""Compiles the CUDA kernels with nvcc, and prints the registers, memory and spills of each.

Needs no GPU. Exits with 1 if a kernel spills, and with 2 if they cannot be compiled.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOVES = ("gather", "scatter", "update")


@dataclass(frozen=True)
class Usage:
    symbol: str
    registers: int
    shared: int
    stack: int
    spilled: int


def parse(log: str) -> list[Usage]:
    """From what `ptxas -v` prints. The functions that a kernel calls count as part of it."""

    def total(pattern: str, text: str) -> int:
        return sum(map(int, re.findall(pattern, text)))

    return [
        Usage(
            text.partition("'")[0],
            total(r"Used (\d+) registers", text),
            total(r"(\d+) bytes smem", text),
            total(r"(\d+) bytes stack frame", text),
            total(r"(\d+) bytes spill stores", text),
        )
        for text in log.split("Compiling entry function '")[1:]
    ]


def readable(symbols: list[str]) -> list[str]:
    text = subprocess.check_output(["c++filt", "--no-params", *symbols], text=True)
    text = re.sub(
        r"\(Move\)(\d)", lambda m: MOVES[int(m[1])], text.replace("forcebench::cuda::", "")
    )
    return text.replace(", true>", ", totals>").replace(", false>", ">").splitlines()


def compile_for(nvcc: str, arch: str) -> str:
    command = [nvcc, "-std=c++20", "-diag-suppress=1675", "--Werror=all-warnings", "-cubin"]
    command += [f"-arch=sm_{arch}", "-Xptxas=-v", f"-I{ROOT}", "-DFORCEBENCH_ISA=cuda"]
    command += ["-DFORCEBENCH_BACK_END=Scalar"]
    command += ['-DFORCEBENCH_BACK_END_HEADER="kernels/simd/isas/scalar.hpp"']
    command += [str(ROOT / "kernels" / "cuda" / "gpu.cu"), "-o", os.devnull]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode or not parse(done.stdout):
        print(f"nvcc compiled no kernel for sm_{arch}:\n{done.stdout}", file=sys.stderr)
        sys.exit(2)
    return done.stdout


def report(arch: str, kernels: list[Usage]) -> None:
    names = readable([kernel.symbol for kernel in kernels])
    width = max(map(len, names))
    print(f"{'sm_' + arch:{width}}  registers  shared bytes  stack bytes  spilled bytes")
    for name, k in sorted(zip(names, kernels, strict=True), key=lambda pair: pair[0]):
        print(f"{name:{width}}  {k.registers:9}  {k.shared:12}  {k.stack:11}  {k.spilled:13}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archs", nargs="*", default=["75"], help="such as 80 90 (default: 75)")
    parser.add_argument("--if-present", action="store_true", help="exit with 0 without nvcc")
    options = parser.parse_args()
    nvcc = shutil.which("nvcc") or shutil.which("/usr/local/cuda/bin/nvcc")
    if nvcc is None:
        print("nvcc is not installed, so the CUDA kernels are not compiled", file=sys.stderr)
        return 0 if options.if_present else 2
    spilling = 0
    for arch in options.archs:
        kernels = parse(compile_for(nvcc, arch))
        report(arch, kernels)
        spilling += sum(kernel.spilled > 0 for kernel in kernels)
    print(f"Kernels that spill: {spilling}")
    return 1 if spilling else 0


if __name__ == "__main__":
    sys.exit(main())
