import argparse
import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from forcebench.basics import files
from forcebench.basics.errors import InputError
from forcebench.basics.text import printable
from forcebench.model import results
from forcebench.model.names import PRECISIONS, Name
from forcebench.model.results import Json
from forcebench.report.terminal import plain_console, print_table
from forcebench.running import binaries
from forcebench.running.options import (
    add_system_options,
    duration,
    given_system,
    input_files,
    positive,
    refuse_pipes,
    regex,
    system_account,
)
from forcebench.tuning import candidates, report
from forcebench.tuning.runs import Setting, Simulation, WrongRunError
from forcebench.tuning.tuner import Tuner

# These go to every run as they are.
RUN_OPTIONS = {"--dt": "T", "--temperature": "T", "--density": "RHO", "--thermostat": "N"}


def parse(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> argparse.Namespace:
    add = parser.add_argument
    add(
        "--budget",
        type=duration,
        default=120,
        metavar="TIME",
        help="such as 90 or 5m (default: 2m)",
    )
    add("--precision", choices=PRECISIONS, help="(default: f64)")
    add(
        "--drift-tolerance",
        type=positive(float),
        metavar="D",
        help="the energy drift allowed, per atom and unit of time (default: never miss a pair)",
    )
    add("--steps", type=positive(int), metavar="N", help="of a run (default: the system's own)")
    add("--filter", type=regex, metavar="REGEX", help="the kernels to race with the default")
    add("--json", type=Path, metavar="FILE", help="write the outcome and its times")
    for flag, metavar in RUN_OPTIONS.items():
        add(flag, dest=flag, metavar=metavar, help="as for `forcebench md`")
    add_system_options(parser, default="lj-fcc")
    options = parser.parse_args(arguments)
    if options.drift_tolerance and getattr(options, "--skin") is not None:
        parser.error("--drift-tolerance chooses the skin, so it cannot go with --skin")
    return options


def _fixed_words(options: argparse.Namespace) -> tuple[str, ...]:
    given = [(option.flag, value) for option, value in given_system(options)]
    given += [(flag, getattr(options, flag)) for flag in RUN_OPTIONS]
    given.append(("--precision", options.precision or PRECISIONS[0]))
    return tuple(w for pair in given if pair[0] != "--skin" and pair[1] is not None for w in pair)


@contextmanager
def _on_one_cpu(unless_threaded: bool) -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, allowed if unless_threaded else {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _tune(options: argparse.Namespace, folder: Path) -> Json:
    progress = plain_console(stderr=True)
    system_account(options).print(progress)
    simulation = Simulation(_fixed_words(options), options.drift_tolerance, folder)
    # Some cases search at fixed intervals by default, and so miss pairs.
    rebuild = None if options.drift_tolerance else "auto"
    default = Setting(skin=getattr(options, "--skin"), rebuild=rebuild)
    tuner = Tuner(simulation, default, options.budget, lambda t: progress.print(t, style="dim"))
    kernels = candidates.exact(simulation.kernels())
    if options.filter:
        kernels = [kernel for kernel in kernels if options.filter.search(kernel.kernel)]
        if not kernels:
            raise InputError("--filter matches no exact kernel of this system and precision")

    def rivals_of(kernel: Name) -> list[Name]:
        if options.filter:
            return candidates.likeliest_first(kernels, kernel)
        return candidates.rivals(kernels, kernel, binaries.described().vocabulary.isas)

    return report.record(tuner.tune(options.steps, rivals_of), simulation, options.budget)


def _print(result: Json) -> None:
    console = plain_console()
    print_table(console, report.table(result))
    for failure in result["failures"]:
        setting = Setting(**{key: value for key, value in failure.items() if key != "cause"})
        console.print(printable(f"FAILED: {setting}"), style="red")
        for line in failure["cause"].splitlines():
            console.print(f"  {printable(line)}")
    for line in report.cautions(result):
        console.print(line, style="yellow")
    console.print(f"\n{report.verdict(result)}", style="bold")
    console.print(printable(result["command"]))


def main(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    options = parse(parser, arguments)
    refuse_pipes(options)
    if options.json:
        files.check_writable(options.json, input_files(options))
    threaded = getattr(options, "--threads") not in (None, "1")
    try:
        with tempfile.TemporaryDirectory() as folder, _on_one_cpu(unless_threaded=threaded):
            result = _tune(options, Path(folder))
    except WrongRunError as error:
        print("forcebench:", "\n".join(map(printable, str(error).splitlines())), file=sys.stderr)
        return 1
    _print(result)
    if options.json:
        results.save(options.json, result)
    return 1 if result["failures"] else 0
