"""Command-line options that several commands share."""

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from forcebench import binaries, suite
from forcebench.errors import InputError

Number = TypeVar("Number", int, float)

# The binaries check the values, so that there is one set of rules.
SYSTEM_OPTIONS = {
    "--case": ("NAME", "a built-in case; `forcebench list --cases` names them"),
    "--cells": ("N|NX,NY,NZ", "the size of the case"),
    "--input": ("FILE", "your own system"),
    "--frame": ("N", "the frame of the file, from 0"),
    "--box": ("X,Y,Z", "a periodic box for a file that has none"),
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


def regex(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"{text!r} is not a regular expression: {error}") from None


def add_system_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the system (default: each family's standard case)")
    for flag, (metavar, summary) in SYSTEM_OPTIONS.items():
        group.add_argument(flag, dest=flag, metavar=metavar, help=summary)


def _given(options: argparse.Namespace) -> dict[str, str]:
    return {flag: v for flag in SYSTEM_OPTIONS if (v := getattr(options, flag)) is not None}


def input_files(options: argparse.Namespace) -> list[Path]:
    return [Path(v) for flag, v in _given(options).items() if SYSTEM_OPTIONS[flag][0] == "FILE"]


def catalogue(options: argparse.Namespace) -> suite.Catalogue:
    """The benchmarks that run the system which the options choose."""
    for path in input_files(options):
        if path.is_fifo():
            raise InputError(f"{path} is a pipe, but it is read more than once: save it to a file")
    system = [word for pair in _given(options).items() for word in pair]
    return suite.catalogue(binaries.programs(system))
