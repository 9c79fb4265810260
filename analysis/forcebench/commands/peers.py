import argparse
import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.model.results import Json
from forcebench.peers import gromacs, lammps, lj_simd, md_bench, record, report
from forcebench.peers.contest import Contest, judge, take_turns
from forcebench.peers.ours import Ours
from forcebench.report.terminal import plain_console, print_table
from forcebench.running import binaries
from forcebench.running.options import positive

WORKS = ("lj-fcc", "lj-dense", "water", "si", "cu")


def program(text: str) -> str:
    if path := shutil.which(text):
        return str(Path(path).absolute())
    raise argparse.ArgumentTypeError(f"{text!r} is not a program")


def parse(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> argparse.Namespace:
    add = parser.add_argument
    add(
        "--lammps",
        type=program,
        default=shutil.which("lmp"),
        metavar="PROGRAM",
        help="(default: lmp)",
    )
    add(
        "--gromacs",
        type=program,
        default=shutil.which("gmx"),
        metavar="PROGRAM",
        help="(default: gmx)",
    )
    add("--md-bench", type=program, nargs="+", default=[], metavar="PROGRAM", help="its builds")
    add("--lj-simd", type=program, nargs="+", default=[], metavar="PROGRAM", help="its builds")
    add(
        "--work",
        choices=WORKS,
        nargs="+",
        metavar="CASE",
        help=f"of {', '.join(WORKS)} (default: all, or with --input none)",
    )
    add("--input", type=Path, metavar="FILE", help="your own Lennard-Jones liquid, beside LAMMPS")
    add("--rounds", type=positive(int), default=5, metavar="N", help="(default: 5)")
    add(
        "--isa",
        choices=binaries.described().vocabulary.isas,
        metavar="ISA",
        help="the widest for forcebench, where a peer tells none",
    )
    add("--cells", type=positive(int), metavar="N", help="resizes lj-fcc, si and cu")
    add("--steps", type=positive(int), metavar="N", help="of whole runs (default: each case's own)")
    add(
        "--out", type=Path, metavar="FILE", help="write every time as JSON, for `forcebench report`"
    )
    options = parser.parse_args(arguments)
    if options.input and not options.lammps:
        parser.error("--input needs LAMMPS: put lmp on the PATH, or give --lammps")
    options.work = options.work or ([] if options.input else list(WORKS))
    return options


def contests(options: argparse.Namespace, ours: Ours) -> Iterator[Contest]:
    if options.lammps:
        yield from lammps.contests(options.lammps, options.work, options.input, ours)
    if "lj-fcc" in options.work:
        yield from md_bench.contests(options.md_bench, ours)
    if options.lj_simd and "lj-dense" in options.work:
        yield from lj_simd.contests(options.lj_simd, ours)
    if options.gromacs and "water" in options.work:
        yield from gromacs.contests(options.gromacs, ours)


def settings(options: argparse.Namespace) -> Json:
    given = {key: getattr(options, key) for key in ("rounds", "isa", "cells", "steps")}
    given["input"] = options.input and options.input.name
    return {key: value for key, value in given.items() if value is not None}


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    options = parse(parser, arguments)
    if options.out:
        files.check_writable(options.out, [options.input] if options.input else [])
    progress = plain_console(stderr=True)
    allowed = os.sched_getaffinity(0)
    os.environ["OMP_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        os.sched_setaffinity(0, {max(allowed)})
        try:
            ours = Ours(Path(folder), options.cells, options.steps, options.isa)
            planned = list(contests(options, ours))
            if not planned:
                raise InputError(
                    "no peer for this work was found; `forcebench peers --help` lists them"
                )
            take_turns(
                planned, options.rounds, lambda line: progress.print(printable(line), style="dim")
            )
        finally:
            os.sched_setaffinity(0, allowed)

    verdicts = [judge(contest) for contest in planned]
    context = binaries.Program(binaries.require("cluster")).describe()["context"]
    outcome = record.of(verdicts, context, settings(options))
    console = plain_console()
    print_table(console, report.table(outcome))
    for fault in report.disagreements(outcome):
        console.print(f"Left out: {printable(fault)}", style="red")
    if options.out:
        files.write_file(options.out, json.dumps(outcome, indent=1) + "\n")
    return 1 if any(verdict.best is None for verdict in verdicts) else 0
