"""Command-line options that several commands share."""

import argparse
import math
import re
import stat
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.model.description import RELEASED, SystemOption
from forcebench.model.names import DIAGNOSTICS
from forcebench.running import account, binaries, suite, topology

Number = TypeVar("Number", int, float)

# The key of the parsed options that holds what the binaries have told of the system's.
KNOWN = "known_system_options"

STUB, GATHER, MACHINE = DIAGNOSTICS
# Each goes to these families' binaries, or else to all.
MEASURING_OPTIONS = {
    "--counters": ("NAME", "perf (default), papi, likwid or none", ()),
    "--events": ("A,B", "more PAPI events to count", ()),
    "--cache-sizes": ("KIB,KIB,KIB", "in place of the detected ones", ()),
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


def add_system_options(
    parser: argparse.ArgumentParser,
    folders: Sequence[Path] = (),
    default: str = "each family's standard case",
) -> None:
    """Those of the build at hand, and of those in the folders. The binaries check the values."""
    builds = [binaries.described(folder) for folder in (None, *folders)]
    known = {option.flag: option for build in builds for option in build.system_options}
    note = "`forcebench list --cases` names the built-in cases."
    if all(build is RELEASED for build in builds):
        note += " No binary was found to tell the options of further potentials."
    group = parser.add_argument_group(f"the system (default: {default})", note)
    for flag, option in known.items():
        try:
            group.add_argument(
                flag,
                dest=flag,
                action="append" if option.repeatable else "store",
                metavar=option.value_name,
                help=option.help.replace("%", "%%"),
            )
        except argparse.ArgumentError:
            raise InputError(f"the system option {flag} is also one of {parser.prog}") from None
    parser.set_defaults(**{KNOWN: tuple(known.values())})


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


def given_system(options: argparse.Namespace) -> list[tuple[SystemOption, str]]:
    """Each use of a system option that counts, with its value."""
    uses: list[tuple[SystemOption, str]] = []
    for option in getattr(options, KNOWN):
        if (given := getattr(options, option.flag)) is not None:
            uses += [(option, value) for value in (given if option.repeatable else [given])]
    return uses


def system_words(options: argparse.Namespace) -> list[str]:
    return [word for option, value in given_system(options) for word in (option.flag, value)]


def stored_system(arguments: Sequence[str]) -> list[str]:
    """The system's options among those that a result has kept, in a fixed order."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    add_system_options(parser)
    try:
        return system_words(parser.parse_known_args(arguments)[0])
    except argparse.ArgumentError:
        return []


def names_a_file(word: str, folder: Path = Path()) -> bool:
    """Of a word in the line of a repeatable option."""
    try:
        float(word)
    except ValueError:
        return files.kind_of(folder / word) not in (0, stat.S_IFDIR)
    return False


def input_files(options: argparse.Namespace) -> list[Path]:
    names = []
    for option, value in given_system(options):
        if option.is_file:
            names.append(value)
        elif option.repeatable:
            names += filter(names_a_file, value.split())
    flags = [flag for flag, row in MEASURING_OPTIONS.items() if row[0] == "FILE"]
    return [Path(name) for name in (*names, *_given(options, flags).values())]


def refuse_pipes(options: argparse.Namespace) -> None:
    for path in input_files(options):
        if path.is_fifo():
            raise InputError(f"{path} is a pipe, but it is read more than once: save it to a file")


def _prepare_input(options: argparse.Namespace) -> None:
    refuse_pipes(options)
    topology.provide(getattr(options, topology.FLAG, None), getattr(options, "--input", None))


def system_account(options: argparse.Namespace, folder: Path | None = None) -> account.Account:
    _prepare_input(options)
    return account.of(system_words(options), folder)


def catalogue(
    options: argparse.Namespace,
    folder: Path | None = None,
    more: Mapping[str, Sequence[str]] | None = None,
) -> suite.Catalogue:
    """The benchmarks that run the system which the options choose."""
    _prepare_input(options)
    own = {family: list(words) for family, words in (more or {}).items()}
    addressed = set(own)
    for flag, value in _given(options, MEASURING_OPTIONS).items():
        families = MEASURING_OPTIONS[flag][2]
        addressed.update(families)
        for family in families or binaries.described(folder).families:
            own.setdefault(family, []).extend((flag, value))
    found = suite.catalogue(binaries.programs(system_words(options), own, folder), addressed)
    if not getattr(options, "--input", None):
        return found
    # A binary that lacks the input's own potential offers the default one in its place.
    default = suite.described(found).default_potential
    kernels = suite.kernels(list(found))
    stand_ins = {name for name in kernels if name.potential == default}
    if len(stand_ins) in (0, len(kernels)):
        return found
    pattern = getattr(options, "filter", None)
    if pattern and not any(pattern.search(name.text) for name in {*kernels} - stand_ins):
        setattr(options, "--potential", default)
        return catalogue(options, folder, more)
    return {name: program for name, program in found.items() if name not in stand_ins}


def quick_plan(options: argparse.Namespace, where: suite.Catalogue) -> suite.Plan:
    """A run on the user's own system is about that system, so it has diagnostics on request."""
    plan = suite.quick(list(where), suite.described(where))
    if options.diagnostics or not system_words(options):
        plan.core.extend(suite.quick_diagnostics(list(where), suite.described(where)))
    if not plan.names:
        raise InputError("the quick suite has none of this build's benchmarks; give --filter")
    return plan
