"""Command-line options that several commands share."""

import argparse
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from forcebench.basics.errors import InputError
from forcebench.model.names import DIAGNOSTICS
from forcebench.running import binaries, suite

Number = TypeVar("Number", int, float)

# The binaries check the values, so that there is one set of rules.
SYSTEM_OPTIONS = {
    "--case": ("NAME", "a built-in case; `forcebench list --cases` names them"),
    "--cells": ("N|NX,NY,NZ", "the size of the case"),
    "--input": ("FILE", "your own system"),
    "--frame": ("N", "the frame of the file, from 0"),
    "--box": ("X,Y,Z", "a periodic box for a file that has none"),
    "--atom-style": ("STYLE", "of a LAMMPS data file: atomic, charge, molecular or full"),
    "--potential": ("NAME", "the potential"),
    "--potential-file": ("FILE", "its parameters"),
    "--elements": ("A,B", "elements by atom type"),
    "--mass": ("A,B", "masses by atom type"),
    "--epsilon": ("A,B", "Lennard-Jones well depths by atom type"),
    "--sigma": ("A,B", "Lennard-Jones diameters by atom type"),
    "--mixing": ("RULE", "geometric or lorentz-berthelot"),
    "--coulomb": ("METHOD", "rf, ewald or ewald-table"),
    "--ewald-beta": ("B", "the Ewald splitting parameter"),
    "--cutoff": ("R", "the interaction cutoff"),
    "--skin": ("S", "the list's buffer beyond the cutoff"),
    "--threads": ("N", "threads (default: 1)"),
    "--pin": ("HOW", "place the threads on cores (default), on smt siblings, or none"),
}

STUB, GATHER, MACHINE = DIAGNOSTICS
# Each goes to these families' binaries.
MEASURING_OPTIONS = {
    "--counters": ("NAME", "perf (default), papi, likwid or none", binaries.FAMILIES),
    "--events": ("A,B", "more PAPI events to count", binaries.FAMILIES),
    "--cache-sizes": ("KIB,KIB,KIB", "in place of the detected ones", binaries.FAMILIES),
    "--neighbors": ("N,N", "neighbours per atom in stubs", (STUB,)),
    "--patterns": ("A,B", "stubs' patterns: sequential, fixed, random", (STUB,)),
    "--levels": ("A,B", "stubs' working sets: l1, l2, l3, memory", (STUB,)),
    "--trace": ("FILE", "an index trace for gather/trace", (GATHER,)),
    "--strides": ("N,N", "of the gather loops", (GATHER,)),
    "--sizes": ("KIB,KIB", "working sets of the gather and load loops", (GATHER, MACHINE)),
}


def positive(kind: Callable[[str], Number]) -> Callable[[str], Number]:
    def parse(text: str) -> Number:
        try:
            if 0 < kind(text) < math.inf:
                return kind(text)
        except ValueError:
            pass
        noun = "whole number" if kind is int else "number"
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive {noun}")

    return parse


def duration(text: str) -> float:
    """Seconds, from "90", "90s", "5m" or "2h"."""
    unit = {"s": 1, "m": 60, "h": 3600}.get(text[-1:])
    try:
        return positive(float)(text[:-1] if unit else text) * (unit or 1)
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a time such as 90, 5m or 2h") from None


def regex(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"{text!r} is not a regular expression: {error}") from None


def flag_of(key: str) -> str:
    """The flag that sets this key of the parsed options."""
    return "--" + key.lstrip("-").replace("_", "-")


def add_system_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the system (default: each family's standard case)")
    for flag, (metavar, summary) in SYSTEM_OPTIONS.items():
        group.add_argument(flag, dest=flag, metavar=metavar, help=summary)


def add_measuring_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("counters, stubs and gathers")
    for flag, (metavar, summary, _) in MEASURING_OPTIONS.items():
        group.add_argument(flag, dest=flag, metavar=metavar, help=summary)
    group.add_argument(
        "--diagnostics",
        action="store_true",
        help="take stubs, gathers and the machine's limits where they are otherwise left out",
    )


def _given(options: argparse.Namespace, flags: Iterable[str]) -> dict[str, str]:
    return {flag: v for flag in flags if (v := getattr(options, flag, None)) is not None}


def system_words(options: argparse.Namespace) -> list[str]:
    return [word for pair in _given(options, SYSTEM_OPTIONS).items() for word in pair]


def input_files(options: argparse.Namespace) -> list[Path]:
    flags = [f for f, row in (SYSTEM_OPTIONS | MEASURING_OPTIONS).items() if row[0] == "FILE"]
    return [Path(value) for value in _given(options, flags).values()]


def catalogue(
    options: argparse.Namespace,
    folder: Path | None = None,
    more: Mapping[str, Sequence[str]] | None = None,
) -> suite.Catalogue:
    """The benchmarks that run the system which the options choose."""
    for path in input_files(options):
        if path.is_fifo():
            raise InputError(f"{path} is a pipe, but it is read more than once: save it to a file")
    own = {family: list(words) for family, words in (more or {}).items()}
    addressed = set(own)
    for flag, value in _given(options, MEASURING_OPTIONS).items():
        families = MEASURING_OPTIONS[flag][2]
        if families is not binaries.FAMILIES:
            addressed.update(families)
        for family in families:
            own.setdefault(family, []).extend((flag, value))
    return suite.catalogue(binaries.programs(system_words(options), own, folder), addressed)


def quick_plan(options: argparse.Namespace, where: suite.Catalogue) -> suite.Plan:
    """A run on the user's own system is about that system, so it has diagnostics on request."""
    plan = suite.quick(list(where))
    if options.diagnostics or not system_words(options):
        plan.core.extend(suite.quick_diagnostics(list(where)))
    if not plan.names:
        raise InputError("the quick suite has none of this build's benchmarks; give --filter")
    return plan
